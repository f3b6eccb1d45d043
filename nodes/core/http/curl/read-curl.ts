import { isObject, type Json, type JsonObject, mapValues } from '@/lib/json';
import { Refusal } from '@/model/errors';
import { type CurlOption, readOptions } from './options';
import { dataOf, readBody, urlEncoded } from './read-body';
import { type Credential, decoded, SecretSieve } from './secrets';
import { curlArguments } from './words';

export interface CurlRequest {
  /** For an `http` node. It holds none of the secrets that were found. */
  config: JsonObject;
  origin: string;
  /** The secret that most likely signs the request in, for a connection. */
  credential: Credential | undefined;
  /** Sentences on what was left out. */
  notes: string[];
}

// HTTP sets these itself, or they tell of one browser's visit and would spoil a later call.
const NEEDLESS_HEADER =
  /^(sec-.*|host|content-length|connection|accept-encoding|transfer-encoding|te|expect|priority|dnt|pragma|upgrade-insecure-requests|if-none-match|if-modified-since|alt-used|authority)$/i;

const HEADER_OF_OPTION = new Map([
  ['user-agent', 'User-Agent:'],
  ['referer', 'Referer:'],
  ['cookie', 'Cookie:'],
  ['oauth2-bearer', 'Authorization: Bearer'],
]);

const ADVICE: [RegExp, string][] = [
  [
    /^(insecure|cacert|capath)$/,
    'Certificates are always checked. For a private CA, use a connection that has it.',
  ],
  [/^(cert|key)$/, 'For the client certificate, use a connection of the type “HTTP client certificate”.'],
  [
    /^(proxy|resolve|connect-to|unix-socket)$/,
    'The request goes straight to its host; the other route was left out.',
  ],
  [/^(digest|ntlm|negotiate|aws-sigv4)$/, 'This way of signing in is not supported.'],
];

function urlOf(options: CurlOption[], queries: string[], sieve: SecretSieve): URL {
  const given = options.filter(({ name }) => name === 'url').map(({ value }) => value);
  // A browser escapes the brackets that curl would take for a pattern.
  const text = (given.find((each) => each.includes('://')) ?? given[0] ?? '').replace(/\\([[\]{}])/g, '$1');
  const url = URL.parse(text.includes('://') ? text : `http://${text}`);
  if (!url || !/^https?:$/.test(url.protocol))
    throw new Refusal('BAD_INPUT', 'The command has no http or https URL.');
  if (url.username) sieve.basic(decoded(url.username), decoded(url.password));
  const pairs = [url.search.slice(1), ...queries].flatMap((query) => query.split('&'));
  const search = pairs.filter((pair) => pair !== '' && sieve.keepsParameter(pair)).join('&');
  return Object.assign(url, { username: '', password: '', hash: '', search });
}

function headersOf(options: CurlOption[], sieve: SecretSieve): Map<string, [name: string, value: string]> {
  const lines = options.flatMap(({ name, value }) => {
    if (name === 'json') return ['Content-Type: application/json', 'Accept: application/json'];
    if (name === 'header') return value;
    return HEADER_OF_OPTION.has(name) ? `${HEADER_OF_OPTION.get(name)} ${value}` : [];
  });
  const headers = new Map<string, [string, string]>();
  for (const line of lines) {
    const [, name, value] = /^\s*([\w!#$%&'*+.^`|~-]+)\s*:\s*(.+)$/s.exec(line.trimEnd()) ?? [];
    if (!name || !value || NEEDLESS_HEADER.test(name) || !sieve.keepsHeader(name, value)) continue;
    headers.set(name.toLowerCase(), [name, /^referer$/i.test(name) ? value.replace(/[?#].*/, '') : value]);
  }
  return headers;
}

/** `{{` in a command is text, which a template would read as a block. */
function literal(value: Json): Json {
  if (typeof value === 'string') return value.replaceAll('{{', "{{ '{{' }}");
  if (Array.isArray(value)) return value.map(literal);
  return isObject(value) ? mapValues(value, literal) : value;
}

function rankOf({ place }: Credential): number {
  if (/authorization|password/i.test(place)) return 0;
  return /[cx]srf/i.test(place) ? 3 : /cookie/i.test(place) ? 2 : 1;
}

export function readCurl(command: string): CurlRequest {
  const options = readOptions(curlArguments(command));
  const given = (wanted: string): string | undefined =>
    options.findLast(({ name }) => name === wanted)?.value;
  const has = (name: string): boolean => given(name) !== undefined;
  const sieve = new SecretSieve();

  const queries = options.filter(({ name }) => name === 'url-query').map(({ value }) => urlEncoded(value));
  const url = urlOf(options, has('get') ? [...queries, dataOf(options) ?? ''] : queries, sieve);
  const [username, ...password] = given('user')?.split(':') ?? [];
  if (username !== undefined) sieve.basic(username, password.join(':'));
  const headers = headersOf(options, sieve);
  const body = has('get') ? {} : readBody(options, headers.get('content-type')?.[1], sieve);
  if (body.bodyType === 'multipart') headers.delete('content-type');

  const posts = !has('get') && (body.bodyType !== undefined || dataOf(options) !== undefined);
  const implied = has('head') ? 'HEAD' : has('upload-file') ? 'PUT' : posts ? 'POST' : 'GET';
  const method = given('request')?.toUpperCase() ?? implied;
  const config = {
    method,
    url: url.href.replaceAll('{{', '%7B%7B'),
    ...(literal({
      ...(headers.size > 0 && { headers: Object.fromEntries(headers.values()) }),
      ...body,
    }) as JsonObject),
  };

  const [credential, ...others] = sieve.credentials.toSorted((a, b) => rankOf(a) - rankOf(b));
  const places = [...new Set([...others.map(({ place }) => place), ...sieve.blanked])];
  const notes = [
    places.length > 0 && `Left out, as a process holds no secrets: ${places.join(', ')}.`,
    (body.bodyType === 'file' || body.files) &&
      'The command sends a file. The node sends its input’s first, until you choose another.',
    method === 'GET' && body.bodyType && 'A GET is sent without its body.',
    ...ADVICE.map(([names, advice]) => options.some(({ name }) => names.test(name)) && advice),
  ].filter((note) => typeof note === 'string');
  return { config, origin: url.origin, credential, notes };
}
