import { expect } from 'vitest';
import { reviewProcess } from '@/engine/compile/compile-process';
import { formatProblem } from '@/model/problem';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { single } from './graph';
import { runFile } from './memory';

function frozen(value) {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return value;
  for (const child of Object.values(value)) frozen(child);
  return Object.freeze(value);
}

/** Runs one node in a real flow. Its input is frozen, so a node that changes a shared value fails. */
export function oneNode(type: string) {
  const run = (config, input = {}, settings = undefined) =>
    runFile(single(type, config, settings), frozen(input));
  return {
    run,
    async output(config, input = {}) {
      const { error, output } = await run(config, input);
      expect(error).toBeNull();
      return output;
    },
    failure: async (config, input = {}) => (await run(config, input)).error?.message,
    /** What publishing would say. */
    problems: (config) => reviewProcess(single(type, config), NODE_DEFINITIONS).problems.map(formatProblem),
  };
}
