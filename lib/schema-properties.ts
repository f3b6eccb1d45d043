import { isObject, type Json, type JsonObject } from './json';

/** One field of a payload or of an action's parameters. */
export interface Property {
  name: string;
  title: string;
  /** Undefined unless the schema names one type, besides null. */
  type: string | undefined;
  isRequired: boolean;
  schema: JsonObject;
}

export function typeOf({ type = [] }: JsonObject): string | undefined {
  const [only, ...others] = [type].flat().filter((each) => each !== 'null');
  return typeof only === 'string' && others.length === 0 ? only : undefined;
}

/** The top-level properties of a JSON Schema, in its order. */
export function propertiesOf({ properties, required }: JsonObject): Property[] {
  return Object.entries(isObject(properties) ? properties : {}).map(([name, given]) => {
    const schema = isObject(given) ? given : {};
    const title = typeof schema.title === 'string' ? schema.title : name;
    const isRequired = Array.isArray(required) && required.includes(name);
    return { name, title, type: typeOf(schema), isRequired, schema };
  });
}

export function isSecret({ schema }: Property): boolean {
  return schema.writeOnly === true;
}

/** A value such as the schema describes: one that it names, or else one made up from its types. */
export function exampleOf(schema: JsonObject): Json {
  const [named] = [schema.examples, [schema.const], [schema.default], schema.enum].flatMap((values) =>
    Array.isArray(values) ? values.filter((value) => value !== undefined) : [],
  );
  if (named !== undefined) return named;
  switch (typeOf(schema) ?? (schema.properties ? 'object' : undefined)) {
    case 'object':
      return Object.fromEntries(propertiesOf(schema).map((each) => [each.name, exampleOf(each.schema)]));
    case 'array':
      return isObject(schema.items) ? [exampleOf(schema.items)] : [];
    case 'number':
    case 'integer':
      return schema.minimum ?? schema.maximum ?? 1;
    case 'boolean':
      return true;
    case 'string':
      return schema.format === 'date-time' ? '2026-01-15T08:00:00.000Z' : 'text';
    default:
      return null;
  }
}
