import { parseJson } from '@/formats/parse-json';
import type { Json } from '@/lib/json';
import type { Singletons } from '@/lib/singletons';
import { messageOf, StepError } from '@/model/errors';
import { LIMITS, megabytes } from '@/model/limits';
import { outputTooLarge } from '@/model/output-limit';
import type { LogLevel } from '@/model/run';
import { withinTime } from '@/nodes/kit/time-limit';
import type { Language } from './languages';
import { newMark, withMarks, withoutMarks } from './long-numbers';
import { sandboxPool } from './pool';
import { type Call, MEMORY_BYTES } from './sandbox/protocol';
import type { Answer } from './sandbox-process';

export interface CodeToRun {
  singletons: Singletons;
  organizationId: string;
  language: Language;
  /** The body of a function. It sees `input`, and returns its result. */
  code: string;
  input: Json;
  signal: AbortSignal;
  log?(level: LogLevel, message: string): void;
  /** Without it, and at most, `LIMITS.codeSeconds`. */
  timeoutMs?: number;
}

function resultOf(outcome: Answer, { code, mark }: Call): Json {
  switch (outcome.kind) {
    case 'result':
      try {
        return parseJson(withoutMarks(outcome.json, mark), 'The result');
      } catch (error) {
        throw new StepError('CODE', messageOf(error));
      }
    case 'ready':
      throw new StepError('SANDBOX', 'The sandbox gave an answer that cannot be read.');
    case 'too large':
      throw outputTooLarge();
    case 'out of memory':
      throw new StepError(
        'TOO_LARGE',
        `The code needed more than its memory limit of ${megabytes(MEMORY_BYTES)}.`,
      );
    case 'fault': {
      const { message } = outcome;
      const sentence = /[.!?]$/.test(message) ? message : `${message}.`;
      if (outcome.line === undefined) throw new StepError('CODE', sentence);
      const lines = code.trimEnd().split('\n');
      // A bracket that was left open is noticed only past the end.
      const line = Math.min(outcome.line, lines.length);
      const source = lines[line - 1]?.trim().slice(0, 200) ?? '';
      throw new StepError('CODE', `Line ${line}: ${sentence}`, { details: { line, source } });
    }
  }
}

/** Runs an organization's code in a sandbox, with no files, network or environment. Faults are `StepError`s. */
export async function runCode(given: CodeToRun): Promise<Json> {
  const { organizationId, language, input, log = () => {}, timeoutMs = Number.POSITIVE_INFINITY } = given;
  const code = given.code.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const mark = newMark();
  const call = { code, input: withMarks(input, mark), mark, maxCharacters: LIMITS.stepOutputBytes };
  const limit = { subject: 'The code', limitMs: Math.min(timeoutMs, LIMITS.codeSeconds * 1000) };
  const outcome = await withinTime(limit, given.signal, (signal) =>
    given.singletons.get(sandboxPool).run({ language, call, log }, { organizationId, signal }),
  );
  return resultOf(outcome, call);
}
