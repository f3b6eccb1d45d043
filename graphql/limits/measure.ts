import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  GraphQLError,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  SchemaMetaFieldDef,
  type SelectionNode,
  type SelectionSetNode,
  TypeMetaFieldDef,
  valueFromASTUntyped,
} from 'graphql';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from '@/domain/kit/paging';

export interface Measure {
  depth: number;
  cost: number;
}

type Field = GraphQLField<unknown, unknown>;
type Parent = GraphQLNamedType | null | undefined;
type Variables = Record<string, unknown>;

const COSTS = { mutation: 1_000, lookup: 50, json: 10, plain: 1 };
const ASSUMED_LIST_LENGTH = 10;

function fieldOf(parent: Parent, name: string): Field | undefined {
  const own = isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[name] : undefined;
  return own ?? [SchemaMetaFieldDef, TypeMetaFieldDef].find((field) => field.name === name);
}

function largest(measures: Measure[]): Measure {
  return {
    depth: Math.max(0, ...measures.map(({ depth }) => depth)),
    cost: Math.max(0, ...measures.map(({ cost }) => cost)),
  };
}

/**
 * It comes before validation, so it accepts unknown names, and it reads each fragment only once a page size.
 * graphql-query-complexity reads a fragment at every use, and counts nothing for unknown fields and unused fragments.
 */
class Measurer {
  private readonly measured = new Map<string, Measure>();
  private readonly entered = new Set<string>();

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly fragments: ReadonlyMap<string, FragmentDefinitionNode>,
    private readonly variables: Variables,
    private readonly reached: Set<FragmentDefinitionNode>,
  ) {}

  /** `pageSize` is set within a page, whose `nodes` has that many items. */
  selections(set: SelectionSetNode | undefined, parent: Parent, pageSize?: number): Measure {
    const parts = set?.selections.map((selection) => this.selection(selection, parent, pageSize)) ?? [];
    return { depth: largest(parts).depth, cost: parts.reduce((sum, { cost }) => sum + cost, 0) };
  }

  private selection(node: SelectionNode, parent: Parent, pageSize: number | undefined): Measure {
    if (node.kind === Kind.FIELD) return this.field(node, parent, pageSize);
    if (node.kind === Kind.FRAGMENT_SPREAD) return this.spread(node.name.value, pageSize);
    const type = node.typeCondition ? this.schema.getType(node.typeCondition.name.value) : parent;
    return this.selections(node.selectionSet, type, pageSize);
  }

  private spread(name: string, pageSize: number | undefined): Measure {
    const fragment = this.fragments.get(name);
    if (!fragment) return { depth: 0, cost: COSTS.plain };
    if (this.entered.has(name))
      throw new GraphQLError(`Cannot spread fragment "${name}" within itself.`, { nodes: fragment });
    const key = `${name} ${pageSize}`;
    const type = this.schema.getType(fragment.typeCondition.name.value);
    this.reached.add(fragment);
    this.entered.add(name);
    const measure = this.measured.get(key) ?? this.selections(fragment.selectionSet, type, pageSize);
    this.entered.delete(name);
    this.measured.set(key, measure);
    return measure;
  }

  private field(node: FieldNode, parent: Parent, pageSize: number | undefined): Measure {
    const name = node.name.value;
    const field = fieldOf(parent, name);
    const type = field && getNamedType(field.type);
    const inner = this.selections(node.selectionSet, type, field && this.pageSizeOf(node, field));
    const isList = field && isListType(getNullableType(field.type));
    const times = isList ? (pageSize ?? ASSUMED_LIST_LENGTH) : 1;
    // Introspection nests `ofType` nine deep or more, and it ends by itself.
    const depth = inner.depth + (name === 'ofType' && field ? 0 : 1);
    return { depth, cost: this.ownCost(field, parent) + times * inner.cost };
  }

  private ownCost(field: Field | undefined, parent: Parent): number {
    if (!field || field.name.startsWith('__') || parent?.name.startsWith('__')) return COSTS.plain;
    if (parent === this.schema.getMutationType()) return COSTS.mutation;
    if (field.args.length > 0 || field.name === 'totalCount') return COSTS.lookup;
    return getNamedType(field.type).name === 'JSON' ? COSTS.json : COSTS.plain;
  }

  private pageSizeOf(node: FieldNode, field: Field): number | undefined {
    if (!field.args.some(({ name }) => name === 'first')) return undefined;
    const given = node.arguments?.find(({ name }) => name.value === 'first');
    const size = given && valueFromASTUntyped(given.value, this.variables);
    return typeof size === 'number' ? Math.min(Math.max(size, 1), MAX_PAGE_SIZE) : DEFAULT_PAGE_SIZE;
  }
}

/** The measure of the document's largest part. Parts that will not run count too, since validation walks them. */
export function measure(schema: GraphQLSchema, { definitions }: DocumentNode, given: Variables): Measure {
  const fragments = definitions.filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION);
  const byName = new Map(fragments.map((fragment) => [fragment.name.value, fragment]));
  const reached = new Set<FragmentDefinitionNode>();
  const ofOperations = definitions
    .filter((definition) => definition.kind === Kind.OPERATION_DEFINITION)
    .map(({ operation, selectionSet, variableDefinitions = [] }) => {
      const defaults = variableDefinitions.map(({ variable, defaultValue }) => [
        variable.name.value,
        defaultValue && valueFromASTUntyped(defaultValue),
      ]);
      const measurer = new Measurer(schema, byName, { ...Object.fromEntries(defaults), ...given }, reached);
      return measurer.selections(selectionSet, schema.getRootType(operation));
    });
  const ofRest = new Measurer(schema, byName, given, new Set());
  const ofUnused = fragments
    .filter((fragment) => !reached.has(fragment))
    .map(({ selectionSet, typeCondition }) =>
      ofRest.selections(selectionSet, schema.getType(typeCondition.name.value)),
    );
  return largest([...ofOperations, ...ofUnused]);
}
