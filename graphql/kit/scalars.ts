import { GraphQLError, Kind, type ValueNode } from 'graphql';
import { isoInstant } from '@/expression/values/instants';
import type { Json } from '@/lib/json';
import { readNumber } from '@/lib/long-number';
import { builder } from './builder';

function literalToJson(node: ValueNode, variables?: Readonly<Record<string, unknown>> | null): Json {
  switch (node.kind) {
    case Kind.NULL:
      return null;
    case Kind.INT:
    case Kind.FLOAT:
      return readNumber(node.value);
    case Kind.LIST:
      return node.values.map((item) => literalToJson(item, variables));
    case Kind.OBJECT:
      return Object.fromEntries(
        node.fields.map(({ name, value }) => [name.value, literalToJson(value, variables)]),
      );
    case Kind.VARIABLE:
      return (variables?.[node.name.value] ?? null) as Json;
    default:
      return node.value;
  }
}

builder.scalarType('JSON', {
  description: 'Any JSON value. A number with more digits than a double holds is given as text.',
  serialize: (value) => value,
  parseValue: (value) => value as Json,
  parseLiteral: literalToJson,
});

builder.scalarType('DateTime', {
  description: 'An instant in ISO 8601, such as `2026-03-01T08:30:00.000Z`.',
  serialize: (value) => value.toISOString(),
  parseValue(value) {
    const instant = isoInstant(value as Json);
    if (instant === undefined) throw new GraphQLError('Write a time like 2026-03-01T08:30:00Z.');
    return new Date(instant);
  },
});
