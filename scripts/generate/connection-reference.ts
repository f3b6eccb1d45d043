import { z } from 'zod';
import { type ConnectionType, formOf } from '@/model/connection-type';
import { CONNECTION_TYPES } from '@/nodes/definitions';
import { code, page, table } from './markdown';
import { defaultOf, innermost, kindOf, type Schema } from './schema-words';

function shapeOf(given: Schema): z.core.$ZodShape {
  const schema = innermost(given);
  if (schema instanceof z.ZodObject) return schema.shape;
  throw new Error("A connection type's schema must be an object.");
}

function section(definition: ConnectionType): string[] {
  const { type, title, description, schema } = definition;
  const shape = shapeOf(schema);
  const rows = formOf(definition).map(([name, { label, secret }]) => {
    const field = shape[name] as Schema;
    return [code(name), label, secret ? 'secret' : kindOf(field), defaultOf(field)];
  });
  return [
    `## ${code(type)}: ${title}`,
    description,
    table(['Field', 'In the form', 'Kind', 'Default'], rows),
  ];
}

export function connectionReference(): string {
  return page([
    '# Connection types',
    'The `type` and `fields` that `createConnection` takes. [Connections](../guide/connections.md) says how they are tested and kept.',
    ...[...CONNECTION_TYPES.values()].flatMap(section),
  ]);
}
