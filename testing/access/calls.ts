import {
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  isUnionType,
} from 'graphql';

const SELECTION_DEPTH = 4;
const PLAIN_VALUES = { Boolean: true, Int: 1, Float: 1, DateTime: '2100-01-01T00:00:00Z' };

function unknown(what: string, line: string) {
  return new Error(
    `The access walk cannot fill ${what}. Add "${line}" to what furnish() returns in testing/access/table.ts.`,
  );
}

function holdsId(type, seen = []) {
  const named = getNamedType(type);
  if (!isInputObjectType(named) || seen.includes(named)) return named.name === 'ID';
  return Object.values(named.getFields()).some((field) => holdsId(field.type, [...seen, named]));
}

/** Fills what is required, and with `withIds` also whatever optional argument takes an id. */
function fill(values, operation: string, holder: string, fields, withIds: boolean) {
  function valueFor({ name, type }) {
    const known = [`${operation}.${name}`, `${holder}.${name}`, name].find((key) => key in values);
    if (known) return values[known];
    const named = getNamedType(type);
    const value = isInputObjectType(named)
      ? fill(values, operation, named.name, Object.values(named.getFields()), withIds)
      : isEnumType(named)
        ? named.getValues()[0].name
        : PLAIN_VALUES[named.name];
    if (value === undefined) throw unknown(`"${name}: ${type}" of ${operation}`, `${operation}.${name}`);
    return isListType(getNullableType(type)) ? [value] : value;
  }
  const wanted = fields.filter((field) => isRequired(field) || (withIds && holdsId(field.type)));
  return Object.fromEntries(wanted.map((field) => [field.name, valueFor(field)]));
}

function isRequired({ type, defaultValue }) {
  return isNonNullType(type) && defaultValue === undefined;
}

/** Every field that can be reached without going round in a circle. */
function selectionOf(type, above = []) {
  const named = getNamedType(type);
  if (isLeafType(named)) return '';
  if (isUnionType(named))
    return `{ ${named
      .getTypes()
      .map((each) => `... on ${each} ${selectionOf(each, above)}`)
      .join(' ')} }`;
  const path = [...above, named];
  const isReachable = ({ type, args }) =>
    !args.some(isRequired) &&
    (isLeafType(getNamedType(type)) || (path.length < SELECTION_DEPTH && !path.includes(getNamedType(type))));
  const fields = Object.values(named.getFields()).filter(isReachable);
  return `{ __typename ${fields.map((field) => `${field.name} ${selectionOf(field.type, path)}`).join(' ')} }`;
}

/** The calls of one operation: with as few arguments as it takes, and with every id that it takes. */
export function callsOf(kind: string, field, values) {
  const { name, args, type } = field;
  const calls = [false, true].map((withIds) => {
    const variables = fill(values, name, getNamedType(type).name, args, withIds);
    const given = args.filter((arg) => arg.name in variables);
    const list = (write) => (given.length ? `(${given.map(write).join(', ')})` : '');
    const query = `${kind} ${list((arg) => `$${arg.name}: ${arg.type}`)} { ${name}${list((arg) => `${arg.name}: $${arg.name}`)} ${selectionOf(type)} }`;
    const sent = JSON.stringify(variables);
    async function make(client) {
      if (kind !== 'subscription') return JSON.stringify(await client.send(query, variables));
      for await (const first of client.subscribe(query, variables)) return JSON.stringify(first);
    }
    return { name, kind, access: field.extensions.permission, sent, make };
  });
  return calls[0].sent === calls[1].sent ? [calls[0]] : calls;
}

/** A route's pattern as a path, such as `/api/v1/files/{files}`. */
export function templateOf({ path }) {
  return path.source
    .replace(/^\^|(\\\/\?)?\$$/g, '')
    .replaceAll('\\', '')
    .replace(/([^/]+)\/\(\[\^\/\]\+\)/g, '$1/{$1}');
}

export function callsOfRoute(route, values) {
  const template = templateOf(route);
  const path = template.replace(/\{(.+?)\}/g, (_, segment) => {
    if (!values[`/${segment}`]) throw unknown(`the route ${template}`, `/${segment}`);
    return values[`/${segment}`];
  });
  if (!route.path.test(path))
    throw new Error(`The access walk cannot make a path for ${route.path}; see templateOf().`);
  return route.methods.map((method) => ({
    name: `${method} ${template}`,
    kind: ['GET', 'HEAD'].includes(method) ? 'query' : 'mutation',
    access: route.access,
    sent: path,
    async make({ url, credentials }) {
      const headers = { ...credentials, 'content-type': 'application/json' };
      const response = await fetch(url + path, {
        method,
        headers,
        body: method === 'POST' ? '{}' : undefined,
      });
      const code = { 401: 'UNAUTHENTICATED', 403: 'FORBIDDEN', 404: 'NOT_FOUND' }[response.status];
      return JSON.stringify({ code, headers: [...response.headers], body: await response.text() });
    },
  }));
}
