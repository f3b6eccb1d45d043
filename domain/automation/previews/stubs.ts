import { leadsIntoBody } from '@/engine/compile/graph/bodies';
import type { CompiledNode, CompiledProcess } from '@/engine/compile/graph/compiled';
import { bypassPortOf } from '@/engine/steps/failures';
import { noNeeds } from '@/expression/check';
import type { Json } from '@/lib/json';
import { ownCode } from '@/model/error-codes';
import { Refusal, StepError } from '@/model/errors';
import type { NodeRunner, RunnerCatalog, RunnerResult, SendContext } from '@/model/node-runner';
import { ERROR_PORT } from '@/model/ports';
import type { FileHandle } from '@/model/run';
import { NODE_RUNNERS } from '@/nodes/runners';

/** What a node is taken to give, in place of running it. */
export interface Pin {
  node: string;
  output?: Json | undefined;
  /** Without them, it passes on those of its input. */
  files?: FileHandle[] | undefined;
  port?: string | null | undefined;
  error?: { message: string; code?: string | null | undefined } | null | undefined;
}

export type Pins = ReadonlyMap<string, Pin>;

export const PINNED_FAILURE = 'PINNED';

interface StubConfig {
  /** Without one, the node is held back. */
  pin: Pin | undefined;
  port: string;
  /** What a node that is held back gives. Without it, its input. */
  example: Json | undefined;
  /** The node whose request it builds. */
  sender: Pick<CompiledNode, 'definition' | 'config'> | undefined;
}

function stub({ config: { pin, port, example }, input }: SendContext<StubConfig>): RunnerResult {
  if (pin?.error) throw new StepError(ownCode(pin.error.code ?? PINNED_FAILURE), pin.error.message);
  return { output: pin?.output === undefined ? (example ?? input) : pin.output, files: pin?.files, port };
}

/** It builds the real node's request, and takes the place of the half that sends. */
const stubRunner: NodeRunner<StubConfig> = {
  type: 'stub',
  async buildRequest(context) {
    const { sender } = context.config;
    const runner = sender && NODE_RUNNERS.get(sender.definition.type);
    if (!runner || 'run' in runner) return { recorded: null, send: stub };
    const { recorded } = await runner.buildRequest({ ...context, config: sender.config });
    return { recorded, send: stub };
  },
};

export const TEST_RUNNERS: RunnerCatalog = new Map([...NODE_RUNNERS, [stubRunner.type, stubRunner]]);

function portFor(node: CompiledNode, pin: Pin | undefined): string {
  const ports = node.ports?.filter((port) => port !== ERROR_PORT && !leadsIntoBody(node, port));
  if (!pin?.port) return ports?.[0] ?? bypassPortOf(node);
  if (!ports || ports.includes(pin.port)) return pin.port;
  throw new Refusal(
    'BAD_INPUT',
    `The node "${node.id}" cannot be pinned to port "${pin.port}"; use ${ports.join(' or ')}.`,
  );
}

function stubFor(node: CompiledNode, pin: Pin | undefined): CompiledNode {
  const { type } = stubRunner;
  const example = pin ? undefined : node.definition.exampleOutput?.(node.config);
  // The config of a disabled node may be unfinished.
  const sender = node.definition.reachesOut && !node.disabled ? node : undefined;
  const config: StubConfig = { pin, port: portFor(node, pin), example, sender };
  return {
    ...node,
    definition: {
      ...node.definition,
      type,
      nature: 'effect',
      reachesOut: false,
      isSafeToRepeat: () => true,
      owns: undefined,
      bypassPort: bypassPortOf(node),
    },
    config,
    disabled: false,
    needs: sender?.needs ?? noNeeds(),
  };
}

/** Puts a stub in the place of each node that is pinned or would pause, and unless `live` of each that reaches out. */
export function withStubs(process: CompiledProcess, pins: Pins, live: boolean): CompiledProcess {
  const nodes = new Map(process.nodes);
  for (const node of process.nodes.values()) {
    const { nature, reachesOut } = node.definition;
    const isHeldBack = !node.disabled && (nature === 'pause' || (reachesOut && !live));
    const pin = nature === 'trigger' ? undefined : pins.get(node.id);
    if (pin || isHeldBack) nodes.set(node.id, stubFor(node, pin));
  }
  return { ...process, nodes };
}

export function stubKindOf({ definition, config }: CompiledNode): 'pinned' | 'held back' | undefined {
  if (definition.type !== stubRunner.type) return undefined;
  return (config as StubConfig).pin ? 'pinned' : 'held back';
}
