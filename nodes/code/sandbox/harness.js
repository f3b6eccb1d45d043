// Evaluated inside QuickJS, in a new runtime for each job.

/**
 * @param {() => () => Promise<unknown>} compile
 * @param {string} inputJson
 * @param {number} longestMessage
 * @param {(level: string, messageJson: string) => void} log
 * @param {(resultJson: string) => void} succeed
 * @param {(outcomeJson: string) => void} fail
 * @returns {Promise<void>}
 */
// biome-ignore lint/correctness/noUnusedVariables: javascript.ts calls it.
async function run(compile, inputJson, longestMessage, log, succeed, fail) {
  const { parse, stringify } = JSON;

  /** @type {(key: string, value: unknown) => unknown} */
  function onlyJson(key, value) {
    if (typeof value === 'object') {
      if (value instanceof Map) return Object.fromEntries(value);
      if (value instanceof Set) return [...value];
      if (!(value instanceof Promise)) return value;
    } else if (typeof value === 'bigint') {
      return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    } else if (typeof value === 'number' ? Number.isFinite(value) : typeof value !== 'function') return value;
    const what = typeof value === 'number' ? value : value instanceof Promise ? 'a promise' : 'a function';
    throw new TypeError(`The result has ${what}${key && ` in "${key}"`}, which JSON cannot hold`);
  }

  /** @type {(value: unknown) => string} */
  function shown(value) {
    if (typeof value !== 'object' || value instanceof Error || value instanceof RegExp) return String(value);
    try {
      return stringify(value, onlyJson);
    } catch {
      return String(value);
    }
  }

  /** @type {(level: string) => (...values: unknown[]) => void} */
  function writer(level) {
    return (...values) => log(level, stringify(values.map(shown).join(' ').slice(0, longestMessage)));
  }

  /** @type {(error: unknown) => object} */
  function outcomeOf(error) {
    if (!(error instanceof Error)) return { kind: 'fault', message: `The code threw ${shown(error)}` };
    if (/^InternalError: (out of memory|string too long)/.test(String(error)))
      return { kind: 'out of memory' };
    const line = /code\.js:(\d+)/.exec(error.stack ?? '')?.[1];
    return { kind: 'fault', message: String(error), line: line && Number(line) };
  }

  try {
    const input = parse(inputJson);
    const items = (Array.isArray(input) ? input : [input]).map((item) =>
      item?.json !== undefined && Object.keys(item).length === 1 ? item : { json: item },
    );
    const [debug, info, warn, error] = ['debug', 'info', 'warn', 'error'].map(writer);
    // Globals, not parameters, so that the code may declare these names itself.
    Object.assign(globalThis, {
      input,
      input_data: input,
      items,
      console: { debug, log: info, info, warn, error },
    });
    const main = compile();
    succeed(stringify(await main(), onlyJson) ?? 'null');
  } catch (error) {
    fail(stringify(outcomeOf(error)));
  }
}
