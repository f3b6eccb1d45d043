import type { NodeDefinition } from '@/model/node-definition';
import { failureTrigger } from './failure';
import { formTrigger } from './form';
import { manualTrigger } from './manual';
import { scheduleTrigger } from './schedule';
import { webhookTrigger } from './webhook';

export const triggerNodes: NodeDefinition[] = [
  webhookTrigger,
  scheduleTrigger,
  formTrigger,
  failureTrigger,
  manualTrigger,
];
