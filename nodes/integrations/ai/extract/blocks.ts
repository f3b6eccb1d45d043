import { checkOfBlock } from '@/formats/schemas/check-point';
import { conformed } from '@/formats/schemas/conform';
import { misfit } from '@/formats/schemas/faults';
import type { Json, JsonObject } from '@/lib/json';
import { StepError } from '@/model/errors';
import type { RunnerContext } from '@/model/node-runner';
import { asPoint, type Block, type Coupling, couplingOf, edgesInto, type Schema } from '@/model/schema';
import { runCode } from '@/nodes/core/code/run-code';
import { allOnceSettled } from '../model/models';

type Context = Pick<RunnerContext<unknown>, 'organizationId' | 'services' | 'signal' | 'log'>;

/** Where blocks come from that no coupling function makes. */
export interface Origin {
  /** Begins a sentence, as in "What the model found". */
  name: string;
  /** Whether `read` looks at the blocks that one depends on. If not, they need not be there. */
  usesSources: boolean;
  read(block: Block, sources: JsonObject): Promise<Json>;
}

/** `subject` says in a failure which code it was. */
export async function runOwnCode(
  { organizationId, services, signal, log }: Context,
  subject: string,
  code: Coupling,
  input: Json,
): Promise<Json> {
  try {
    return await runCode({ singletons: services.singletons, organizationId, signal, log, ...code, input });
  } catch (error) {
    throw error instanceof StepError
      ? new StepError(error.code, `${subject} failed. ${error.message}`, error.options)
      : error;
  }
}

/** Each block starts as soon as those that it depends on are there, and none is given back unless it fits. */
export function makeBlocks(
  context: Context,
  schema: Schema,
  wanted: Block[],
  origin: Origin,
): Promise<JsonObject> {
  const started = new Map<Block, Promise<Json>>();

  async function byName(blocks: Block[]): Promise<JsonObject> {
    const values = await allOnceSettled(
      blocks.map((block) => {
        const value = started.get(block) ?? make(block);
        started.set(block, value);
        return value;
      }),
    );
    return Object.fromEntries(blocks.map(({ name }, index) => [name, values[index] ?? null]));
  }

  async function make(block: Block): Promise<Json> {
    const coupling = couplingOf(schema, block.name);
    const edges = coupling || origin.usesSources ? edgesInto(schema, block.name) : [];
    const sources = await byName(schema.blocks.filter(({ name }) => edges.some(({ from }) => from === name)));
    const given = coupling
      ? await runOwnCode(context, `The coupling function of "${block.name}"`, coupling, sources)
      : await origin.read(block, sources);
    const value = conformed(given, asPoint(block));
    const faults = checkOfBlock(block)(value);
    if (faults.length > 0)
      throw misfit(coupling ? 'What the coupling function returned' : origin.name, block.name, faults);
    return value;
  }

  return byName(wanted);
}
