import { leadsIntoBody } from '@/engine/compile/graph/bodies';
import { bodiesAround, type CompiledNode, type GraphNode } from '@/engine/compile/graph/compiled';
import { nodeOf } from '@/engine/steps/run-context';
import { takeStep } from '@/engine/steps/take-step';
import { isObject, type Json, type JsonObject, ownField } from '@/lib/json';
import { Refusal } from '@/model/errors';
import { ERROR_PORT } from '@/model/ports';
import type { Failure, FileHandle, Payload } from '@/model/run';
import type { Source, StepRecord, StepRef } from '@/model/step';
import type { TestRun } from './harness';
import { PINNED_FAILURE, type Pins } from './stubs';

export interface Given {
  input: Json | undefined;
  files: FileHandle[] | undefined;
  /** Of the nodes before the tested one. */
  pins: Pins;
  variables: JsonObject;
}

// No node or port can have these names.
const GIVEN_PORT = '$input';
export const GIVEN_FAILURE: StepRef = { node: '$error', path: [] };

function carriesFailure(run: TestRun, { from, port }: Source): boolean {
  return port === ERROR_PORT || (port === 'catch' && leadsIntoBody(nodeOf(run, from), port));
}

/** A pinned error, or else the input where that is the error, or else a made-up one. */
function failureFor(run: TestRun, node: CompiledNode, { input, pins }: Given): Failure {
  const pin = [...pins.values()].find(({ error }) => error);
  if (pin?.error)
    return { message: pin.error.message, node: pin.node, code: pin.error.code ?? PINNED_FAILURE };
  const sample = {
    message: 'A sample failure.',
    node: node.incoming[0]?.from ?? node.id,
    code: PINNED_FAILURE,
  };
  const inputIsError = isObject(input) && node.incoming.some((source) => carriesFailure(run, source));
  return inputIsError ? { ...sample, ...input } : sample;
}

/** What is pinned for the loop, or else one item: the input's `item` if it has one, or the input. */
function itemsFor(loop: GraphNode, pins: Pins, input: Json): Json[] {
  const pinned = pins.get(loop.id)?.output;
  if (pinned === undefined) return [isObject(input) ? (ownField(input, 'item') ?? input) : input];
  if (Array.isArray(pinned) && pinned.length > 0) return pinned;
  throw new Refusal('BAD_INPUT', `To test a node inside "${loop.id}", pin that loop to a list of its items.`);
}

/**
 * Stores steps as if the run had come as far as the node, in the first pass of each loop around it. Gives
 * the edges that deliver to it.
 */
export async function storeEarlierSteps(run: TestRun, node: CompiledNode, given: Given): Promise<Source[]> {
  const { journal, process, facts } = run;
  const { input, pins, variables } = given;
  const start = { node: process.trigger.id, path: [] };
  const request = { ...start, sources: [], cause: null, spentMs: 0, cancelled: false, cleaningUp: false };
  await takeStep(run, request);
  const blank = { ...((await journal.read(start)) as StepRecord), output: null, ports: [] };
  const store = (
    { id, loops }: GraphNode,
    changes: Partial<StepRecord>,
    bodyInput?: Payload,
  ): Promise<StepRecord> =>
    journal.write({ ...blank, node: id, path: loops.map(() => 0), ...changes }, bodyInput);

  const error = failureFor(run, node, given);
  await journal.write({ ...blank, ...GIVEN_FAILURE, error });
  for (const [name, value] of Object.entries(variables))
    await journal.write({ ...blank, node: `$variable ${name}`, assigns: { name, value } });

  const fallback = input === undefined ? facts.input.value : input;
  const delivering = node.incoming.filter(
    (source) =>
      pins.has(source.from) ||
      source.from === start.node ||
      carriesFailure(run, source) ||
      source.port === 'each',
  );
  const [first] = node.incoming;
  const isInputGiven = first !== undefined && (input !== undefined || delivering.length === 0);
  const sendsInput = (id: string): Partial<StepRecord> =>
    isInputGiven && id === first.from ? { alsoSends: { [GIVEN_PORT]: fallback } } : {};

  const payloadOf = ({ id }: GraphNode, value: Json | undefined): Payload => {
    const delivered = node.incoming.some(({ from }) => from === id) ? given.files : undefined;
    return { value: value ?? null, files: pins.get(id)?.files ?? delivered ?? [] };
  };

  const owners = new Set(bodiesAround(node).map(({ owner }) => owner.id));
  for (const other of process.nodes.values()) {
    const pin = pins.get(other.id);
    if (owners.has(other.id)) {
      const isLoop = other.definition.owns === 'loop';
      const bodyInput = isLoop ? itemsFor(other, pins, fallback) : (pin?.output ?? fallback);
      const progress = isLoop ? { total: 1, next: 0, open: [] } : null;
      await store(
        other,
        { status: 'running', progress, ...sendsInput(other.id) },
        payloadOf(other, bodyInput),
      );
    } else if (node.incoming.some(({ from, port }) => from === other.id && port === ERROR_PORT)) {
      await store(other, { error, output: payloadOf(other, error), ...sendsInput(other.id) });
    } else if (pin) {
      await store(other, { output: payloadOf(other, pin.output), ...sendsInput(other.id) });
    } else if (isInputGiven && other.id === first.from) {
      await store(other, { output: payloadOf(other, fallback), ...sendsInput(other.id) });
    }
  }
  // The trigger's step is stored already, and its output is the input.
  if (!isInputGiven) return delivering;
  return [first.from === start.node ? first : { from: first.from, port: GIVEN_PORT }];
}
