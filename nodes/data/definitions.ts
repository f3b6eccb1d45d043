import type { NodeDefinition } from '@/model/node-definition';
import { logNode } from './log';
import { setNode } from './set';
import { variableNode } from './variable';

export const dataNodes: NodeDefinition[] = [setNode, variableNode, logNode];
