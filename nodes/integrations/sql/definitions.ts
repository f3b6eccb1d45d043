import type { NodeDefinition } from '@/model/node-definition';
import { enrichNode } from './enrich';
import { insertNode } from './insert';
import { sqlNode } from './query';

export const sqlNodes: NodeDefinition[] = [sqlNode, enrichNode, insertNode];
