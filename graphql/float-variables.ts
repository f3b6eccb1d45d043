import {
  GraphQLFloat,
  type GraphQLSchema,
  type GraphQLType,
  getNamedType,
  getOperationAST,
  isInputObjectType,
  parse,
  typeFromAST,
} from 'graphql';
import { isObject, type Json, type JsonObject, ownField } from '@/lib/json';
import { LongNumber, toDouble } from '@/lib/long-number';
import { hasLongNumber } from '@/lib/long-numbers-as-text';

function fitted(value: Json, wrapped: GraphQLType | undefined): Json {
  const type = getNamedType(wrapped);
  if (Array.isArray(value)) return value.map((item) => fitted(item, type));
  if (value instanceof LongNumber) return type === GraphQLFloat ? toDouble(value) : value;
  return isObject(value) && isInputObjectType(type)
    ? fittedFields(value, (name) => type.getFields()[name]?.type)
    : value;
}

function fittedFields(fields: JsonObject, typeOf: (name: string) => GraphQLType | undefined): JsonObject {
  return Object.fromEntries(
    Object.entries(fields).map(([name, value]) => [name, fitted(value, typeOf(name))]),
  );
}

/** Some clients write 0.1 as 0.10000000000000001, which a `Float` variable must take. The query is known to parse. */
export function withFloatsAsDoubles(schema: GraphQLSchema, request: JsonObject): JsonObject {
  const variables = ownField(request, 'variables');
  if (!isObject(variables) || !hasLongNumber(variables)) return request;
  const operation = getOperationAST(
    parse(String(request.query)),
    request.operationName as string | undefined,
  );
  const types = new Map(
    operation?.variableDefinitions?.map(({ variable, type }) => [
      variable.name.value,
      typeFromAST(schema, type),
    ]),
  );
  return { ...request, variables: fittedFields(variables, (name) => types.get(name)) };
}
