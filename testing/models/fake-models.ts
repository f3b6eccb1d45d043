import { sendJson, startTarget } from '../http-target';
import { anthropic } from './anthropic';
import { gemini } from './gemini';
import { chat, mistral, responses } from './openai';

const WIRES = { openai: responses, anthropic, gemini, mistral, 'openai.compatible': chat };

export const PROVIDERS = Object.keys(WIRES);
export const MODEL_KEY = 'sk-a-key-that-only-the-fake-takes';
export const MODEL_NAMES = ['large', 'small'];
/** What every answered call counts. */
const TOKENS = { promptTokens: 100, completionTokens: 20 };

const SPECIAL = Symbol('An answer that is more than its text');
const special = (answer) => ({ [SPECIAL]: answer });
const asText = (answer) => (typeof answer === 'string' ? answer : JSON.stringify(answer));

/** Each call is `[name, input]`. */
export const callsTools = (...calls) => special({ calls });
export const cutOff = (text = '{"half": "a rep') => special({ text, isCutOff: true });
export const withSources = (answer, sources) => special({ text: asText(answer), sources });
export const fault = (status, message, code = undefined, headers = {}) =>
  special({ status, message, code, headers });
export const throttled = (seconds = 0) =>
  fault(429, 'Rate limit reached.', 'rate_limit_error', { 'retry-after': String(seconds) });
/** A 200 that is not in the provider's format, as from a proxy. */
export const malformed = () => special({ raw: '<html>Please sign in to the network</html>' });

/**
 * One loopback server that speaks every provider's wire format.
 *
 *     await using models = await startModels(({ text }) => ({ customer: /From: (.*)/.exec(text)[1] }));
 *     await models.connect(api, 'anthropic', 'Claude');   // or `fieldsFor(type)`, for a connection of your own
 *     models.next(throttled(), cutOff());                 // these come first, one for each call
 *
 * An answer is text, JSON, one of the switches above, or a function of the call that gives one of those. A call is
 * the same for every provider: `{ provider, model, system, text, files, schema, tools, toolResults, webSearch,
 * temperature, maxTokens, body }`, where `text` is all that the user's side has said.
 */
export async function startModels(standing = undefined) {
  const calls = [];
  const queue = [];
  let toolCallCount = 0;

  async function answer({ url, headers, body: sent }, response) {
    const [, provider, path] = /^\/([^/]+)\/v1([^?]*)/.exec(url) ?? [];
    const wire = WIRES[provider];
    if (!wire) return response.writeHead(404).end('Not found');
    function refuse({ status, message, code = undefined, headers: more = {} }) {
      response.setHeaders(new Headers(more));
      sendJson(response, wire.error(status, message, code), status);
    }
    const key = wire.keyOf(headers);
    if (key !== MODEL_KEY)
      return refuse(wire.wrongKey ?? { status: 401, message: `Incorrect API key provided: ${key}` });
    if (path === '/models') return sendJson(response, wire.list(MODEL_NAMES));
    const route = wire.path.exec(path);
    if (!route) return refuse({ status: 404, message: `No route ${path}` });

    const body = JSON.parse(sent);
    const call = { provider, body, ...wire.read(body, route[1]) };
    calls.push(call);
    if (call.objection) return refuse({ status: 400, message: call.objection });
    const scripted = queue.shift() ?? standing ?? fault(400, 'The fake has no answer left.');
    const given = typeof scripted === 'function' ? await scripted(call) : scripted;
    const {
      text = '',
      calls: wanted = [],
      sources = [],
      isCutOff,
      ...other
    } = given[SPECIAL] ?? { text: asText(given) };
    if (other.status) return refuse(other);
    if (other.raw) return response.end(other.raw);
    const toolCalls = wanted.map(([name, input]) => ({
      id: `call${String(++toolCallCount).padStart(5, '0')}`,
      name,
      input,
    }));
    sendJson(response, wire.write({ text, toolCalls, sources, isCutOff }, { ...call, ...TOKENS }));
  }

  const target = await startTarget((call, response) =>
    answer(call, response).catch((error) =>
      sendJson(response, { message: `The fake failed: ${error.stack}` }, 400),
    ),
  );
  const fieldsFor = (type) => ({ apiKey: MODEL_KEY, baseUrl: `${target.url}/${type}/v1` });
  return {
    url: target.url,
    calls,
    fieldsFor,
    next: (...answers) => void queue.push(...answers),
    /** In place of the answer that it was started with. */
    always(given) {
      standing = given;
    },
    /** Makes and tests a connection through the API, and gives its name. */
    async connect(api, type = 'openai', name = `Models ${crypto.randomUUID()}`) {
      const mutation = 'mutation ($input: CreateConnectionInput!) { createConnection(input: $input) { id } }';
      await api.graphql(mutation, { input: { name, type, fields: fieldsFor(type) } });
      return name;
    },
    [Symbol.asyncDispose]: target[Symbol.asyncDispose],
  };
}
