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
import { NODE_DEFINITIONS } from '@/nodes/definitions';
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

/** Plain data, as it goes along when the fields of a request are offloaded. */
interface StubConfig {
  /** Without one, the node is held back. */
  pin: Pin | undefined;
  port: string;
  type: string;
  /** The real node's. That of a disabled node is left out, as it may be unfinished. */
  config: unknown;
}

function stub({ config: { pin, port, type, config }, input }: SendContext<StubConfig>): RunnerResult {
  if (pin?.error) throw new StepError(ownCode(pin.error.code ?? PINNED_FAILURE), pin.error.message);
  const output = pin ? pin.output : NODE_DEFINITIONS.get(type)?.exampleOutput?.(config, input);
  return { output: output === undefined ? input : output, files: pin?.files, port };
}

/** It builds the real node's request, and takes the place of the half that sends. */
const stubRunner: NodeRunner<StubConfig> = {
  type: 'stub',
  async buildRequest(context) {
    const { type, config } = context.config;
    const runner = NODE_RUNNERS.get(type);
    if (!config || !runner || 'run' in runner) return { recorded: null, send: stub };
    const { recorded } = await runner.buildRequest({ ...context, config });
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
  const { definition, disabled } = node;
  const config: StubConfig = {
    pin,
    port: portFor(node, pin),
    type: definition.type,
    config: disabled ? undefined : node.config,
  };
  return {
    ...node,
    definition: {
      ...definition,
      type: stubRunner.type,
      nature: 'effect',
      reachesOut: false,
      isSafeToRepeat: () => true,
      owns: undefined,
      bypassPort: bypassPortOf(node),
    },
    config,
    disabled: false,
    needs: definition.reachesOut && !disabled ? node.needs : noNeeds(),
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
