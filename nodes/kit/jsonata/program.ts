export interface Call {
  source: string;
  /** As JSON. */
  input: string;
  /** Those in the input, as they are written there. */
  longNumbers: string[];
  timeoutMs: number;
  maxCharacters: number;
}

export type Outcome =
  | { kind: 'result'; json: string }
  | { kind: 'fault'; message: string; position?: number }
  | { kind: 'timeout' }
  | { kind: 'too large' };

// JSONata has only doubles. So a long number is an object of `JSON.rawJSON`, which it can pass on, test for equality and
// write as text, and with which any arithmetic or ordering fails.
const EVALUATION = `
  const TOO_LONG = ' has more digits than JSONata can compute with. Use the built-in language for it';
  function onlyJson(_key, value) {
    if (typeof value === 'function' || value?._jsonata_lambda === true || value?._jsonata_function === true) {
      throw new Error('The result has a function in it');
    }
    if (typeof value === 'number' && !Number.isFinite(value)) throw new Error('The result is not a finite number');
    // From 1e21 up it is written with an exponent, and does not pass for exact.
    if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER && Math.abs(value) < 1e21) {
      throw new Error('A number near ' + value + TOO_LONG);
    }
    return value;
  }
  const longs = new Set(longNumbers);
  function keepDigits(_key, value, context) {
    return typeof value === 'number' && longs.has(context.source) ? JSON.rawJSON(context.source) : value;
  }
  function parse(text) {
    return longs.size > 0 ? JSON.parse(text, keepDigits) : JSON.parse(text);
  }
  function reasonOf({ message, value, value2 }) {
    const long = [value, value2].flat().find(JSON.isRawJSON);
    return long ? long.rawJSON.slice(0, 60) + TOO_LONG : String(message).slice(0, 1000);
  }

  function significantDigits(text) {
    const digits = text.replace(/e.*|\\D/gi, '');
    let end = digits.length;
    while (digits[end - 1] === '0') end -= 1;
    return digits.slice(0, end).replace(/^0+/, '');
  }
  // In place of JSONata's own, which rounds. What it gives is often only compared, so the result would not show that.
  function exactNumber(value) {
    if (typeof value !== 'string') return value === undefined ? value : Number(value);
    const number = Number(value);
    const isDecimal = /^-?\\d+(\\.\\d+)?(e[-+]?\\d+)?$/i.test(value);
    if (!Number.isFinite(number) || !(isDecimal || /^0[xob][\\da-f]+$/i.test(value))) throw { code: 'D3030', value };
    const isExact = isDecimal ? significantDigits(value) === significantDigits(String(number)) : Number.isSafeInteger(number);
    if (!isExact) throw new Error(value.slice(0, 60) + TOO_LONG);
    return number;
  }

  const expression = window.jsonata(source, { stack: 10000 });
  // The transform operator copies with this. JSONata's own rounds every fraction to 15 digits.
  expression.registerFunction('clone', (value) => value && parse(JSON.stringify(value, onlyJson)), '<(oa)-:o>');
  expression.registerFunction('number', exactNumber, '<(nsb)-:n>');
  expression
    .evaluate(parse(input))
    .then((result) => {
      const json = JSON.stringify(result ?? null, onlyJson);
      return json.length > maxCharacters ? { kind: 'too large' } : { kind: 'result', json };
    })
    .catch((error) => ({ kind: 'fault', message: reasonOf(error), position: error.position }))
    .then((ended) => { outcome = ended; });
`;

/**
 * What an evaluating process runs, given the path of the JSONata library. It is text so that it needs no file of
 * its own in a bundle.
 *
 * Each call gets a new context with its own copy of the library, so nothing that one expression does can reach the
 * next. The context's timeout also stops a regular expression, and ends the process of a parent that was killed.
 */
export const PROGRAM = `
  const { readFileSync } = require('node:fs');
  const { createContext, Script } = require('node:vm');
  const library = new Script(readFileSync(process.argv[1], 'utf8'));
  const evaluation = new Script(${JSON.stringify(EVALUATION)});

  process.on('message', ({ timeoutMs, ...call }) => {
    const context = createContext({ ...call, window: { atob, btoa }, outcome: null }, { microtaskMode: 'afterEvaluate' });
    try {
      library.runInContext(context);
      evaluation.runInContext(context, { timeout: timeoutMs });
      process.send(context.outcome);
    } catch (error) {
      const timedOut = error.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
      process.send(timedOut ? { kind: 'timeout' } : { kind: 'fault', message: String(error.message) });
    }
  });
`;
