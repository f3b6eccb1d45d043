import { toList } from '@/expression/functions/parameters';
import { defineRunner } from '@/model/node-runner';
import { inField } from '@/nodes/kit/in-field';
import { loopNode } from './loop';
import { parallelNode } from './parallel';
import { tryNode } from './try';

// An owner's runner only says what its bodies are given. The engine runs them.

export const tryRunner = defineRunner(tryNode, ({ input }) => ({ output: input }));

export const parallelRunner = defineRunner(parallelNode, ({ input }) => ({ output: input }));

export const loopRunner = defineRunner(loopNode, ({ config, evaluate }) => ({
  output: inField('items', () => toList(evaluate.value(config.items))),
}));
