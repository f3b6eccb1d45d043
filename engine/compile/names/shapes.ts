import { ExpressionError } from '@/expression/syntax/errors';
import { parseTemplate } from '@/expression/syntax/template';
import { isObject, type Json } from '@/lib/json';
import type { OwnerConfig } from '@/model/node-definition';
import { DEFAULT_PORT, ERROR_PORT } from '@/model/ports';
import {
  anyOf,
  DATA,
  itemsOf,
  keyedBy,
  listOf,
  madeFrom,
  objectOf,
  type Shape,
  type ShapeContext,
} from '@/model/shape';
import type { Source } from '@/model/step';
import { leadsIntoBody } from '../graph/bodies';
import { type Body, bodiesAround, type GraphNode } from '../graph/compiled';
import { arrivalsOf, type Condition, Conditions } from './conditions';
import { type ShapeScope, traceTemplate } from './trace-expression';

export interface PlacedNode extends GraphNode {
  upstream: ReadonlyMap<string, string>;
  /** Its config is not valid, as is usual in the editor. */
  isUnfinished?: boolean;
}

interface Delivery {
  keys: string[];
  shape: Shape;
  condition: Condition;
}

function shapeOfConfig(value: Json | undefined, scope: ShapeScope): Shape {
  if (Array.isArray(value)) return listOf(anyOf(...value.map((item) => shapeOfConfig(item, scope))));
  if (isObject(value))
    return objectOf(Object.entries(value).map(([key, item]) => [key, shapeOfConfig(item, scope)]));
  if (typeof value !== 'string' || !value.includes('{{')) return DATA;
  try {
    return traceTemplate(parseTemplate(value), scope);
  } catch (error) {
    if (error instanceof ExpressionError) return madeFrom(scope.input);
    throw error;
  }
}

function keyed(deliveries: Delivery[]): Shape {
  const byKey = Map.groupBy(
    deliveries.flatMap(({ keys, shape }) => keys.map((key) => ({ key, shape }))),
    ({ key }) => key,
  );
  return keyedBy([...byKey].map(([key, all]) => [key, anyOf(...all.map(({ shape }) => shape))]));
}

/** The shape of what reaches and leaves each node. It mirrors `engine/steps/inputs.ts` and `results.ts`. */
export class Shapes {
  private readonly conditions: Conditions;
  private readonly known = new Map<string, Shape>();

  /** `nodes` must be in flow order. */
  constructor(private readonly nodes: ReadonlyMap<string, PlacedNode>) {
    this.conditions = new Conditions(nodes);
  }

  scopeOf(node: PlacedNode, input: Shape = this.inputOf(node)): ShapeScope {
    const { upstream } = node;
    return {
      input,
      upstream,
      node: (id) => {
        const entered = bodiesAround(node).find(({ owner }) => owner.id === id);
        return entered ? this.sent({ from: id, port: entered.port }) : this.outputOf(id);
      },
      context: (name) => {
        const loop = node.loops.findLast(
          ({ config }) => name === '$item' || name === `$${(config as OwnerConfig).as}`,
        );
        return loop ? this.itemOf(this.nodeOf(loop.id)) : DATA;
      },
      variable: () =>
        this.once(`variables ${node.id}`, () =>
          madeFrom(...[...new Set(upstream.values())].map((id) => this.inputOf(this.nodeOf(id)))),
        ),
    };
  }

  contextOf(node: PlacedNode): ShapeContext {
    const deliveries = this.deliveriesTo(node);
    return {
      input: this.inputOf(node),
      deliveries: { keyed: keyed(deliveries), each: anyOf(...deliveries.map(({ shape }) => shape)) },
      shapeOf: (template, input) => shapeOfConfig(template, this.scopeOf(node, input)),
    };
  }

  private nodeOf(id: string): PlacedNode {
    return this.nodes.get(id) as PlacedNode;
  }

  private once(key: string, compute: () => Shape): Shape {
    if (!this.known.has(key)) {
      // In a draft, an edge that leaves a body can make a value depend on itself.
      this.known.set(key, DATA);
      this.known.set(key, compute());
    }
    return this.known.get(key) as Shape;
  }

  private joined(deliveries: Delivery[]): Shape {
    const arrivals = arrivalsOf(deliveries.map(({ condition }) => condition));
    const together = deliveries.filter((_, index) => arrivals[index]?.keyed);
    const alone = deliveries.filter((_, index) => arrivals[index]?.alone);
    return anyOf(together.length > 0 ? keyed(together) : [], ...alone.map(({ shape }) => shape));
  }

  private deliveriesTo({ incoming }: GraphNode): Delivery[] {
    const bySender = Map.groupBy(incoming, ({ from }) => from);
    return incoming.map((source) => {
      const { from, port } = source;
      const maybeSecond = port !== DEFAULT_PORT && bySender.get(from)?.length !== 1;
      return {
        keys: maybeSecond ? [from, `${from}.${port}`] : [from],
        shape: this.sent(source),
        condition: this.conditions.ofEdge(source),
      };
    });
  }

  private inputOf(node: PlacedNode): Shape {
    return this.once(`input ${node.id}`, () =>
      node.incoming.length > 0 ? this.joined(this.deliveriesTo(node)) : DATA,
    );
  }

  private itemOf(loop: PlacedNode): Shape {
    const { items } = loop.config as { items?: Json };
    return this.once(`item ${loop.id}`, () => itemsOf(shapeOfConfig(items, this.scopeOf(loop))));
  }

  private sent({ from, port }: Source): Shape {
    const sender = this.nodeOf(from);
    if (!leadsIntoBody(sender, port)) return port === ERROR_PORT ? DATA : this.resultOf(sender);
    if (port === 'catch') return DATA;
    if (port !== 'each') return this.inputOf(sender);
    return objectOf([
      ['item', this.itemOf(sender)],
      ['index', DATA],
      ['total', DATA],
    ]);
  }

  /** By whichever port it left. */
  private outputOf(id: string): Shape {
    const node = this.nodeOf(id);
    return anyOf(this.resultOf(node), node.policy.onError === 'port' ? DATA : []);
  }

  private resultOf(node: PlacedNode): Shape {
    return this.once(`result ${node.id}`, () => {
      const { disabled, definition, policy } = node;
      const input = this.inputOf(node);
      if (disabled || definition.keepsInputFields) return input;
      return anyOf(this.ownResultOf(node), policy.onError === 'continue' ? input : []);
    });
  }

  private ownResultOf(node: PlacedNode): Shape {
    const { definition, config, bodies, isUnfinished } = node;
    if (definition.owns === 'loop') return listOf(this.resultOfBody(bodies[0]));
    if (definition.owns === 'parallel')
      return keyedBy(bodies.map((body) => [body.nodes[0]?.id ?? '', this.resultOfBody(body)]));
    if (definition.owns === 'try')
      return anyOf(...bodies.filter(({ port }) => port !== 'finally').map((body) => this.resultOfBody(body)));
    if (definition.outputShape && !isUnfinished) return definition.outputShape(config, this.contextOf(node));
    if (definition.nature === 'trigger' || definition.reachesOut) return DATA;
    return madeFrom(this.inputOf(node), shapeOfConfig(config as Json, this.scopeOf(node)));
  }

  private resultOfBody(body: Body | undefined): Shape {
    const ends = body?.nodes.filter(({ isEnd }) => isEnd) ?? [];
    return this.joined(
      ends.map(({ id }) => ({ keys: [id], shape: this.outputOf(id), condition: this.conditions.ofNode(id) })),
    );
  }
}
