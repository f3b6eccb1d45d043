import type { NodeDefinition } from '@/model/node-definition';
import { failNode } from './fail';
import { ifNode } from './if';
import { loopNode } from './loop';
import { parallelNode } from './parallel';
import { respondNode } from './respond';
import { tryNode } from './try';
import { waitNode } from './wait';

export const logicNodes: NodeDefinition[] = [
  ifNode,
  loopNode,
  parallelNode,
  tryNode,
  failNode,
  waitNode,
  respondNode,
];
