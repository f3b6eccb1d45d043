// Evaluated inside QuickJS, in a new runtime for each call.

/**
 * @param {() => () => Promise<unknown>} compile
 * @param {string} inputJson
 * @param {string} mark
 * @param {number} maxMessageLength
 * @param {(level: string, messageJson: string) => void} log
 * @param {(resultJson: string) => void} succeed
 * @param {(outcomeJson: string) => void} fail
 * @returns {Promise<void>}
 */
// biome-ignore lint/correctness/noUnusedVariables: javascript.ts calls it.
async function run(compile, inputJson, mark, maxMessageLength, log, succeed, fail) {
  const { parse, stringify } = JSON;

  /** A fraction that a double cannot hold. It can be passed on and made into text, but is never rounded unasked. */
  class LongDecimal {
    /** @param {string} text */
    constructor(text) {
      this.text = text;
    }

    toString() {
      return this.text;
    }

    toJSON() {
      return this.text;
    }

    valueOf() {
      throw new TypeError(
        `${this.text} has more digits than a JavaScript number holds. Use String(x) for its digits, or parseFloat(x) to round it`,
      );
    }
  }

  // The code's own JSON.stringify would otherwise refuse any input with a long id in it.
  BigInt.prototype.toJSON = function () {
    return String(this);
  };

  /** @type {(key: string, value: unknown) => unknown} */
  function reviveLong(_key, value) {
    if (typeof value !== 'string' || !value.startsWith(mark)) return value;
    const digits = value.slice(mark.length);
    return /^-?\d+$/.test(digits) ? BigInt(digits) : new LongDecimal(digits);
  }

  /**
   * Names a value that JSON would write as null or as `{}`, or leave out.
   * @type {(value: unknown) => string | undefined}
   */
  function misfit(value) {
    if (typeof value === 'number') return Number.isFinite(value) ? undefined : String(value);
    if (typeof value === 'function') return 'a function';
    if (value instanceof Date) return 'an invalid date';
    if (value instanceof Promise) return 'a promise';
    if (value instanceof ArrayBuffer || ArrayBuffer.isView(value)) return 'bytes';
    if (value instanceof Map && [...value.keys()].some((key) => key && typeof key === 'object'))
      return 'a Map whose keys are objects';
    return undefined;
  }

  /** @type {(this: Record<string, unknown>, key: string, value: unknown) => unknown} */
  function onlyJson(key, value) {
    if (Array.isArray(value) || value?.constructor === Object) return value;
    // By now `toJSON` has made text of a long number, and null of an invalid date.
    const given = this[key];
    if (typeof given === 'bigint' || given instanceof LongDecimal) return `${mark}${given}`;
    if (typeof value === 'string') return value;
    const what = misfit(value ?? given);
    if (what) throw new TypeError(`The result has ${what}${key && ` in "${key}"`}, which JSON cannot hold`);
    if (value instanceof Map) return Object.fromEntries(value);
    if (value instanceof Error) return { ...value, name: value.name, message: value.message };
    if (value instanceof RegExp) return String(value);
    return value instanceof Set || value instanceof Iterator ? [...value] : value;
  }

  /** @type {(value: unknown) => string} */
  function shown(value) {
    if (typeof value !== 'object' || value instanceof Error || value instanceof RegExp) return String(value);
    try {
      return stringify(value, onlyJson).replace(new RegExp(`"${mark}(.*?)"`, 'g'), '$1');
    } catch {
      return String(value);
    }
  }

  /** @type {(level: string) => (...values: unknown[]) => void} */
  function writer(level) {
    return (...values) => log(level, stringify(values.map(shown).join(' ').slice(0, maxMessageLength)));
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
    const input = inputJson.includes(mark) ? parse(inputJson, reviveLong) : parse(inputJson);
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
