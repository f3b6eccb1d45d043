import { createHash, randomUUID } from 'node:crypto';
import { sendJson, startTarget } from './http-target';

// A fake of Airtable's Web API and its OAuth pages, written from their documentation.

export const TOKEN = 'patLoopback.0123456789abcdef';
export const BASE = 'appWarehouse00001';
export const CLIENT = { clientId: 'integration-1', clientSecret: 'a secret of the integration' };

const FIELD_TYPES = { EPC: 'singleLineText', Qty: 'number', Checked: 'checkbox', Total: 'formula' };
const TABLE = {
  id: 'tblPallets0000001',
  name: 'Pallets / in',
  fields: Object.entries(FIELD_TYPES).map(([name, type]) => ({ id: `fld${name}`, name, type })),
  views: [{ id: 'viwChecked', name: 'Checked', type: 'grid' }],
};
const BASES = [BASE, 'appOffice00000002'].map((id, index) => ({
  id,
  name: ['Warehouse', 'Office'][index],
  permissionLevel: 'create',
}));

function refuse(status, type, message = undefined) {
  throw { status, body: { error: message ? { type, message } : type } };
}

/** Only `{Field} = literal`, so a value that broke out of its quotes is an invalid formula. */
function filterOf(formula) {
  const [, name, literal] = /^\{([^}]+)\} = (\d+|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")$/.exec(formula) ?? [];
  if (!name) refuse(422, 'INVALID_FILTER_BY_FORMULA', 'The formula for filtering records is invalid.');
  const unescaped = () => literal.slice(1, -1).replace(/\\(.)/g, (_, mark) => (mark === 'n' ? '\n' : mark));
  return ({ fields }) => fields[name] === (/^\d/.test(literal) ? Number(literal) : unescaped());
}

function checked(fields, typecast) {
  return Object.fromEntries(
    Object.entries(fields).map(([name, given]) => {
      if (!FIELD_TYPES[name]) refuse(422, 'UNKNOWN_FIELD_NAME', `Unknown field name: "${name}"`);
      const value = typecast && name === 'Qty' ? Number(given) : given;
      if (name === 'Total' || (name === 'Qty' && typeof value !== 'number'))
        refuse(422, 'INVALID_VALUE_FOR_COLUMN', `Field "${name}" cannot accept the provided value`);
      return [name, value];
    }),
  );
}

function shown({ fields, ...record }, wanted = undefined) {
  const kept = Object.entries(fields).filter(
    ([name, value]) => ![null, '', false].includes(value) && (wanted?.includes(name) ?? true),
  );
  return { ...record, fields: Object.fromEntries(kept) };
}

function tableOf(records) {
  const find = (id) => records.get(id) ?? refuse(404, 'NOT_FOUND');
  const atMostTen = (list) =>
    list.length <= 10 ? list : refuse(422, 'INVALID_RECORDS', 'At most 10 records.');
  function save(record, fields) {
    const saved = record ?? {
      id: `rec${randomUUID().slice(-12)}`,
      createdTime: '2026-03-01T08:00:00.000Z',
      fields: {},
    };
    records.set(saved.id, Object.assign(saved, { fields: { ...saved.fields, ...fields } }));
    return shown(saved);
  }
  function write(body, targetOf) {
    const all = atMostTen(body.records ?? [body]).map((each) => [
      targetOf(each),
      checked(each.fields, body.typecast),
    ]);
    const saved = all.map(([record, fields]) => save(record, fields));
    return body.records ? { records: saved } : saved[0];
  }
  function list({ filterByFormula, view, fields, sort = [], maxRecords, pageSize = 100, offset = 'itr/0' }) {
    let found = [...records.values()].filter((record) => !view || record.fields.Checked);
    if (filterByFormula) found = found.filter(filterOf(filterByFormula));
    for (const { field, direction } of sort)
      found.sort((a, b) => (a.fields[field] - b.fields[field]) * (direction === 'desc' ? -1 : 1));
    found = found.slice(0, maxRecords);
    const start = Number(offset.slice(4));
    const page = found.slice(start, start + pageSize).map((record) => shown(record, fields));
    return { records: page, ...(start + pageSize < found.length && { offset: `itr/${start + pageSize}` }) };
  }
  const remove = (id) => ({ id, deleted: records.delete(find(id).id) });
  return (method, id, body, query) => {
    if (method === 'GET') return shown(find(id));
    if (method === 'DELETE')
      return id ? remove(id) : { records: atMostTen(query.getAll('records[]')).map(remove) };
    if (method === 'POST') return id === 'listRecords' ? list(body) : write(body, () => undefined);
    const names = body.performUpsert?.fieldsToMergeOn;
    const match = ({ fields }) =>
      [...records.values()].find((record) => names.every((name) => record.fields[name] === fields[name]));
    return write(body, (each) => (names && !each.id ? match(each) : find(id ?? each.id)));
  };
}

/** Each use of a refresh token ends it, and the access token that came with it. */
function oauthOf(tokens) {
  const challenges = new Map();
  let pair = {};
  return {
    authorize(query) {
      const code = randomUUID();
      challenges.set(code, query.get('code_challenge'));
      return `${query.get('redirect_uri')}?${new URLSearchParams({ code, state: query.get('state') })}`;
    },
    token({ headers, body }) {
      if (headers.authorization !== `Basic ${btoa(`${CLIENT.clientId}:${CLIENT.clientSecret}`)}`)
        refuse(401, 'invalid_client');
      const {
        code,
        code_verifier: verifier = '',
        refresh_token: refreshToken,
      } = Object.fromEntries(new URLSearchParams(body));
      const isGood = code
        ? challenges.get(code) === createHash('sha256').update(verifier).digest('base64url')
        : refreshToken === pair.refresh_token;
      if (!isGood) refuse(400, 'invalid_grant');
      challenges.delete(code);
      tokens.delete(pair.access_token);
      pair = { access_token: randomUUID(), refresh_token: randomUUID() };
      tokens.add(pair.access_token);
      return { ...pair, token_type: 'Bearer', expires_in: 3600, refresh_expires_in: 5_184_000 };
    },
  };
}

/** `upsets` are answers, each `{ status, body, headers? }` or null for none, that the next calls get in place of their own. */
export async function startAirtable() {
  const records = new Map();
  const tokens = new Set([TOKEN]);
  const upsets = [];
  const [table, oauth] = [tableOf(records), oauthOf(tokens)];

  function answer(call, { pathname, searchParams: query }) {
    if (pathname === '/oauth2/v1/token') return oauth.token(call);
    if (pathname === '/oauth2/v1/authorize')
      throw { status: 302, headers: { location: oauth.authorize(query) } };
    const upset = upsets.shift();
    if (upset) throw upset;
    if (!tokens.has(call.headers.authorization?.replace('Bearer ', '')))
      refuse(401, 'AUTHENTICATION_REQUIRED', 'Authentication required');
    if (pathname === '/v0/meta/whoami') return { id: 'usrClerk' };
    if (pathname === '/v0/meta/bases')
      return query.has('offset') ? { bases: BASES.slice(1) } : { bases: BASES.slice(0, 1), offset: 'itr/1' };
    if (pathname === `/v0/meta/bases/${BASE}/tables`) return { tables: [TABLE] };
    const [base, name, id] = pathname.split('/').slice(2).map(decodeURIComponent);
    if (base !== BASE || ![TABLE.id, TABLE.name].includes(name))
      refuse(
        403,
        'INVALID_PERMISSIONS_OR_MODEL_NOT_FOUND',
        'Invalid permissions, or the requested model was not found.',
      );
    return table(call.method, id, JSON.parse(call.body || '{}'), query);
  }
  const target = await startTarget((call, response) => {
    try {
      sendJson(response, answer(call, new URL(call.url, 'http://127.0.0.1')));
    } catch ({ status = 500, headers, body = {} }) {
      response
        .writeHead(status, { 'content-type': 'application/json', ...headers })
        .end(JSON.stringify(body));
    }
  });
  return { ...target, records, tokens, upsets, table: TABLE.name };
}
