export interface Job {
  source: string;
  /** As JSON. */
  input: string;
  timeoutMs: number;
  mostCharacters: number;
}

export type Outcome =
  | { kind: 'result'; json: string }
  | { kind: 'fault'; message: string; position?: number }
  | { kind: 'timeout' }
  | { kind: 'too large' };

const EVALUATION = `
  function onlyJson(_key, value) {
    if (typeof value === 'function' || value?._jsonata_lambda === true || value?._jsonata_function === true) {
      throw new Error('The result has a function in it');
    }
    if (typeof value === 'number' && !Number.isFinite(value)) throw new Error('The result is not a finite number');
    return value;
  }
  window.jsonata(source, { stack: 10000 })
    .evaluate(JSON.parse(input))
    .then((result) => {
      const json = JSON.stringify(result ?? null, onlyJson);
      return json.length > mostCharacters ? { kind: 'too large' } : { kind: 'result', json };
    })
    .catch(({ message, position }) => ({ kind: 'fault', message: String(message).slice(0, 1000), position }))
    .then((ended) => { outcome = ended; });
`;

/**
 * What an evaluating process runs, given the path of the JSONata library. It is text so that it needs no file of
 * its own in a bundle.
 *
 * Each job gets a new context with its own copy of the library, so nothing that one expression does can reach the
 * next. The context's timeout also stops a regular expression, and ends the process of a parent that was killed.
 */
export const PROGRAM = `
  const { readFileSync } = require('node:fs');
  const { createContext, Script } = require('node:vm');
  const library = new Script(readFileSync(process.argv[1], 'utf8'));
  const evaluation = new Script(${JSON.stringify(EVALUATION)});

  process.on('message', ({ timeoutMs, ...job }) => {
    const context = createContext({ ...job, window: { atob, btoa }, outcome: null }, { microtaskMode: 'afterEvaluate' });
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
