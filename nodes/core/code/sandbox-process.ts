import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { z } from 'zod';
import { CallProcess } from '@/lib/child-processes/call-process';
import { StepError } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import { packageFolder, quickJsBinary, spawnDeno } from './deno-process';
import type { Language } from './languages';
import type { Call, Log, Report } from './sandbox/protocol';

// A result is JSON inside JSON, where a character can take six.
const MAX_REPORT_LENGTH = 7 * LIMITS.stepOutputBytes;
const QUOTED_CHARACTERS = 300;

// No step's timeout covers a start, so it has its own.
const START_TIMEOUT_MS = 120_000;

// The process runs a stranger's code, so what it says is checked like any other input.
const spent = z.boolean();
const reportShape: z.ZodType<Report> = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('ready') }),
  z.object({
    kind: z.literal('log'),
    level: z.enum(['debug', 'info', 'warn', 'error']),
    message: z.string(),
  }),
  z.object({ kind: z.literal('result'), json: z.string(), spent }),
  z.object({ kind: z.literal('fault'), message: z.string(), line: z.int().optional(), spent }),
  z.object({ kind: z.literal(['too large', 'out of memory']), spent }),
]);

export type Answer = Exclude<Report, { kind: 'log' }>;

export interface SandboxCall {
  language: Language;
  call: Call;
  log: Log;
}

function afterDeath(reason: string): StepError {
  const message = `The sandbox stopped before the code ended: ${reason.replace(/\s+/g, ' ')}.`;
  return new StepError('SANDBOX', message, { retryable: true });
}

/** One interpreter in a process of its own, which speaks in lines of JSON. */
export class SandboxProcess extends CallProcess<SandboxCall, Answer> {
  private unfinishedLine = '';
  private complaint = '';
  private log: Log | undefined;

  /** Resolves once its interpreter can take a call. */
  static async start(language: Language, signal: AbortSignal, snapshot?: string): Promise<SandboxProcess> {
    const files = snapshot ? [snapshot] : [];
    const interpreter = language === 'python' ? packageFolder('pyodide') : quickJsBinary();
    const sandbox = new SandboxProcess(spawnDeno('main', [language, ...files], [interpreter, ...files]));
    const late = setTimeout(() => sandbox.fail('it did not start in time'), START_TIMEOUT_MS);
    await sandbox.nextReply(signal).finally(() => clearTimeout(late));
    return sandbox;
  }

  private constructor(child: ChildProcessWithoutNullStreams) {
    super(child, afterDeath);
    // A process that has gone is reported when it closes.
    child.stdin.on('error', () => {});
    child.stdout.setEncoding('utf8').on('data', (chunk: string) => this.read(chunk));
    child.stderr.setEncoding('utf8').on('data', (chunk: string) => {
      this.complaint = (this.complaint + chunk).slice(0, QUOTED_CHARACTERS);
    });
  }

  protected override send({ call, log }: SandboxCall): void {
    this.log = log;
    this.child.stdin?.write(`${JSON.stringify(call)}\n`);
  }

  protected override fail(cause: string): void {
    super.fail(this.complaint.trim() || cause);
  }

  private read(chunk: string): void {
    const lines = chunk.split('\n');
    lines[0] = this.unfinishedLine + lines[0];
    this.unfinishedLine = lines.pop() ?? '';
    try {
      if (this.unfinishedLine.length > MAX_REPORT_LENGTH) throw new RangeError();
      for (const line of lines) this.take(reportShape.parse(JSON.parse(line)));
    } catch {
      this.child.stdout?.destroy();
      this.fail('it gave an answer that cannot be read');
    }
  }

  private take(report: Report): void {
    if (report.kind === 'log') this.log?.(report.level, report.message);
    else {
      this.log = undefined;
      this.awaited?.resolve(report);
    }
  }
}
