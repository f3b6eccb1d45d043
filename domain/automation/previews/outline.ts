import { z } from 'zod';
import { refuseProcess } from '@/engine/compile/compile-process';
import type { CompiledProcess } from '@/engine/compile/graph/compiled';
import type { Json } from '@/lib/json';
import { suggest } from '@/lib/nearest';
import { Refusal } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import { BODIES_BEFORE, BODY_PORTS, DEFAULT_PORT } from '@/model/ports';
import type { Problem } from '@/model/problem';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { checkFileSize, checkProcess } from '../processes/check';

// No more than is needed to follow the edges, so that a fault elsewhere in a node counts only if that node does.
const outlineShape = z.looseObject({
  nodes: z.array(z.looseObject({ id: z.string(), type: z.string() })).max(LIMITS.nodes),
  edges: z
    .array(z.looseObject({ from: z.string(), port: z.string().optional(), to: z.string() }))
    .max(LIMITS.edges)
    .default([]),
});
type Shape = z.infer<typeof outlineShape>;
type Edge = Shape['edges'][number];

/** A process file that may be unfinished, from which a test takes the part that it needs. */
export class Outline {
  private readonly file: Shape;
  private readonly types: Map<string, string>;
  private readonly edgesInto: Map<string, Edge[]>;
  private readonly edgesFrom: Map<string, Edge[]>;

  constructor(json: Json) {
    checkFileSize(json);
    const parsed = outlineShape.safeParse(json);
    if (!parsed.success) throw refuseProcess(checkProcess(json).problems);
    this.file = parsed.data;
    this.types = new Map(this.file.nodes.map(({ id, type }) => [id, type]));
    this.edgesInto = Map.groupBy(this.file.edges, ({ to }) => to);
    this.edgesFrom = Map.groupBy(this.file.edges, ({ from }) => from);
  }

  requireNode(id: string): void {
    if (!this.types.has(id))
      throw new Refusal('BAD_INPUT', `There is no node "${id}"${suggest(id, this.types.keys())}`);
  }

  /** The node, and all that is in its bodies. */
  within(id: string): Set<string> {
    return this.reachedBy(id, this.bodyPortsOf(id)).add(id);
  }

  /** The node with its bodies, and all that runs before it can. */
  upTo(id: string): Set<string> {
    const part = this.within(id);
    const entered = new Set<string>();
    for (const member of part) {
      for (const { from, port = DEFAULT_PORT } of this.edgesInto.get(member) ?? []) {
        part.add(from);
        const bodyPorts = this.bodyPortsOf(from);
        if (bodyPorts.length === 0 || entered.has(`${from} ${port}`)) continue;
        entered.add(`${from} ${port}`);
        const before = bodyPorts.includes(port) ? (BODIES_BEFORE[port] ?? []) : bodyPorts;
        for (const earlier of this.reachedBy(from, before)) part.add(earlier);
      }
    }
    return part;
  }

  /**
   * Compiles the trigger and `part`, or all of the file. Nodes that will not really run are disabled, which
   * forgives their unfinished configs. With `attachLoose`, a node that no edge leads to gets one from the trigger.
   */
  compile(
    part: ReadonlySet<string> | undefined,
    { isIdle, attachLoose = false }: { isIdle(id: string): boolean; attachLoose?: boolean },
  ): CompiledProcess {
    const triggers = [...this.types.keys()].filter((id) => this.isTrigger(id));
    const nodes = this.file.nodes
      .filter(({ id }) => !part || part.has(id) || triggers.includes(id))
      .map((node) => (isIdle(node.id) && !this.isTrigger(node.id) ? { ...node, disabled: true } : node));
    const edges = this.file.edges.filter(({ to }) => !part || part.has(to));
    const loose = nodes.filter(({ id }) => attachLoose && !this.isTrigger(id) && !this.edgesInto.has(id));
    const added = loose.map(({ id }) => ({ from: triggers[0] ?? '', to: id }));

    const { process, problems } = checkProcess(
      { ...this.file, nodes, edges: [...edges, ...added] } as Json,
      'run',
    );
    if (!process) throw refuseProcess(problems.map((problem) => this.placedInFile(problem, edges)));
    return process;
  }

  private placedInFile(problem: Problem, edges: Edge[]): Problem {
    const renumber = (_: string, index: string): string =>
      `edges[${this.file.edges.indexOf(edges[Number(index)] as Edge)}]`;
    return problem.field ? { ...problem, field: problem.field.replace(/^edges\[(\d+)]/, renumber) } : problem;
  }

  private isTrigger(id: string): boolean {
    return NODE_DEFINITIONS.get(this.types.get(id) ?? '')?.nature === 'trigger';
  }

  private bodyPortsOf(id: string): readonly string[] {
    const owns = NODE_DEFINITIONS.get(this.types.get(id) ?? '')?.owns;
    return owns ? BODY_PORTS[owns] : [];
  }

  private reachedBy(id: string, ports: readonly string[]): Set<string> {
    const first = (this.edgesFrom.get(id) ?? []).filter(({ port = DEFAULT_PORT }) => ports.includes(port));
    const reached = new Set(first.map(({ to }) => to));
    for (const member of reached) for (const { to } of this.edgesFrom.get(member) ?? []) reached.add(to);
    return reached;
  }
}
