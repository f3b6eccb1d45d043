import { type JsonObject, withoutUnset } from '@/lib/json';
import { asPoint, type Block, type Point, type PointType, type Schema } from '@/model/schema';

const DIALECT = 'https://json-schema.org/draft/2020-12/schema';

/** Marks a JSON Schema whose properties are blocks, and holds what JSON Schema has no words for. */
export const EDGES_KEYWORD = 'x-millrace-edges';

export const FORMAT_OF: Partial<Record<PointType, string>> = {
  date: 'date',
  dateTime: 'date-time',
  email: 'email',
  url: 'uri',
};

function oneValue({ type, min, max, pattern, options, points = [], closed }: Point): JsonObject {
  switch (type) {
    case 'any':
      return {};
    case 'boolean':
      return { type };
    case 'number':
    case 'integer':
      return withoutUnset({ type, minimum: min, maximum: max });
    case 'group': {
      const required = points.filter((point) => point.required).map(({ name }) => name);
      return withoutUnset({
        type: 'object',
        properties: Object.fromEntries(points.map((point) => [point.name, pointAsJsonSchema(point)])),
        required: required.length > 0 ? required : undefined,
        additionalProperties: closed ? false : undefined,
      });
    }
    default:
      return withoutUnset({
        type: 'string',
        format: FORMAT_OF[type],
        enum: options && [...new Set(options)],
        minLength: min,
        maxLength: max,
        pattern,
      });
  }
}

export function orNull(schema: JsonObject): JsonObject {
  if (schema.type === undefined) return schema;
  const options = Array.isArray(schema.enum) && { enum: [...schema.enum, null] };
  return { ...schema, type: [schema.type, 'null'], ...options };
}

export function pointAsJsonSchema(point: Point): JsonObject {
  const { description, required, repeated, minItems, maxItems } = point;
  const value = repeated
    ? withoutUnset({ type: 'array', items: oneValue(point), minItems, maxItems })
    : oneValue(point);
  return withoutUnset({ description: description || undefined, ...(required ? value : orNull(value)) });
}

export function blockAsJsonSchema(block: Block): JsonObject {
  return { $schema: DIALECT, title: block.name, ...pointAsJsonSchema(asPoint(block)) };
}

/** An object with a property for each block, as `extract` puts out. */
export function schemaAsJsonSchema({ blocks, edges = [] }: Schema, title?: string): JsonObject {
  const whole = pointAsJsonSchema(asPoint({ name: '', points: blocks.map(asPoint) }));
  return withoutUnset({ $schema: DIALECT, title, ...whole, [EDGES_KEYWORD]: edges });
}
