import type { ModelMessage, ToolResultPart } from 'ai';
import { checkOfPoint } from '@/formats/schemas/check-point';
import { conformed } from '@/formats/schemas/conform';
import { describeFaults } from '@/formats/schemas/faults';
import { pointAsJsonSchema } from '@/formats/schemas/to-json-schema';
import { jsonText } from '@/lib/json-text';
import { OUTCOME_UNKNOWN } from '@/model/errors';
import type { SendContext } from '@/model/node-runner';
import type { Pending, SubprocessEnd } from '@/model/run-services';
import { asPoint, type Point } from '@/model/schema';
import { onServer } from '@/nodes/kit/on-server';
import { unknownInSubprocess } from '@/nodes/kit/unknown-outcome';
import type { Question, ToolCall } from '../model/ask';
import type { Tool } from './llm';

const MAX_CALLS_A_ROUND = 20;
const MAX_RESULT_LENGTH = 100_000;

export interface NamedTool extends Tool {
  name: string;
  input: Point;
}

/** A call as the step's details show it. */
export type ToolRun = {
  process: string;
  input: ToolCall['input'];
  runId: string;
  status: SubprocessEnd['status'];
};

/** Providers allow few characters in a tool's name, and some want a letter first. */
export function named(tools: Tool[]): NamedTool[] {
  const taken = new Set(['web_search', 'google_search', 'json']);
  return tools.map((tool) => {
    const plain =
      tool.process
        .normalize('NFD')
        .replace(/\p{M}/gu, '')
        .toLowerCase()
        .match(/[a-z\d]+/g)
        ?.join('_') ?? '';
    let name = (/^[a-z]/.test(plain) ? plain : `run_${plain}`).slice(0, 60);
    for (let count = 2; taken.has(name); count += 1) name = `${name.replace(/_\d+$/, '')}_${count}`;
    taken.add(name);
    const points = (tool.parameters ?? []).map(({ optional, ...point }) => ({
      ...point,
      required: !optional,
    }));
    return { ...tool, name, input: asPoint({ name, points }) };
  });
}

export function offered(tools: NamedTool[]): Question['tools'] {
  return tools.map(({ name, description, input }) => ({
    name,
    description,
    parameters: pointAsJsonSchema(input),
  }));
}

/** Tells a step's tool runs apart. It leaves out the step's attempt, so a retry finds the runs that were started. */
function callNumber(round: number, index: number): number {
  return round * MAX_CALLS_A_ROUND + index + 1;
}

type Output = ToolResultPart['output'];

function outputOf(end: SubprocessEnd): Output {
  if (end.status === 'failed') return { type: 'error-text', value: `It failed: ${end.error.message}` };
  if (end.status !== 'succeeded') return { type: 'error-text', value: `It was ${end.status}.` };
  const text = jsonText(end.output);
  return {
    type: 'text',
    value:
      text.length > MAX_RESULT_LENGTH
        ? `${text.slice(0, MAX_RESULT_LENGTH).toWellFormed()} (cut short)`
        : text,
  };
}

async function answer(
  { services, step }: SendContext<unknown>,
  tool: NamedTool,
  call: ToolCall,
  number: number,
): Promise<{ output: Output; run?: ToolRun } | Pending> {
  const value = conformed(call.input, tool.input);
  const faults = checkOfPoint(tool.input)(value);
  if (faults.length > 0)
    return {
      output: { type: 'error-text', value: `It was not run: ${describeFaults(faults, 'the input')}.` },
    };
  const { process } = tool;
  const end = await onServer(services.run, "A model's tool").callSubprocess({
    step,
    attempt: number,
    process,
    input: { value, files: [] },
    timeoutMs: undefined,
  });
  if ('lookAgainAt' in end) return end;
  if (end.status === 'failed' && end.error.code === OUTCOME_UNKNOWN) throw unknownInSubprocess(process, end);
  return { output: outputOf(end), run: { process, input: value, runId: end.runId, status: end.status } };
}

/** Starts a round's calls side by side, or finds them started. A tool that fails is the model's to deal with. */
export async function runRound(
  context: SendContext<unknown>,
  tools: NamedTool[],
  calls: ToolCall[],
  round: number,
): Promise<{ messages: ModelMessage[]; runs: ToolRun[] } | Pending> {
  const content: ToolResultPart[] = [];
  const runs: ToolRun[] = [];
  const waits: number[] = [];
  for (const [index, call] of calls.entries()) {
    const tool = index < MAX_CALLS_A_ROUND ? tools.find(({ name }) => name === call.name) : undefined;
    const answered = tool
      ? await answer(context, tool, call, callNumber(round, index))
      : {
          output: {
            type: 'error-text' as const,
            value: `It was not run: make at most ${MAX_CALLS_A_ROUND} calls at once.`,
          },
        };
    if ('lookAgainAt' in answered) waits.push(answered.lookAgainAt);
    else
      content.push({
        type: 'tool-result',
        toolCallId: call.id,
        toolName: call.name,
        output: answered.output,
      });
    if ('run' in answered && answered.run) runs.push(answered.run);
  }
  if (waits.length > 0) return { lookAgainAt: Math.min(...waits) };
  return { messages: content.length > 0 ? [{ role: 'tool', content }] : [], runs };
}
