import type { NodeDefinition } from '@/model/node-definition';
import { deviceTrigger } from './trigger';

export const deviceNodes: NodeDefinition[] = [deviceTrigger];
