import type { NodeDefinition } from '@/model/node-definition';
import { manualTrigger } from './manual';
import { webhookTrigger } from './webhook';

export const triggerNodes: NodeDefinition[] = [webhookTrigger, manualTrigger];
