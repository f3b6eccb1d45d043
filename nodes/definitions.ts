import type { NodeCatalog, NodeDefinition } from '@/model/node-definition';
import { logNode } from './data/log';
import { setNode } from './data/set';
import { variableNode } from './data/variable';
import { httpNode } from './http/http';
import { failNode } from './logic/fail';
import { ifNode } from './logic/if';
import { loopNode } from './logic/loop';
import { parallelNode } from './logic/parallel';
import { respondNode } from './logic/respond';
import { tryNode } from './logic/try';
import { waitNode } from './logic/wait';
import { manualTrigger } from './triggers/manual';
import { webhookTrigger } from './triggers/webhook';

const all: NodeDefinition[] = [
  webhookTrigger,
  manualTrigger,
  ifNode,
  loopNode,
  parallelNode,
  tryNode,
  failNode,
  waitNode,
  respondNode,
  setNode,
  variableNode,
  logNode,
  httpNode,
];

export const NODE_DEFINITIONS: NodeCatalog = new Map(all.map((definition) => [definition.type, definition]));
