import type { Manifest } from '@/model/manifest';
import { failureTrigger } from './failure';
import { formTrigger } from './form';
import { manualTrigger } from './manual';
import { scheduleTrigger } from './schedule';
import { webhookTrigger } from './webhook';

export const manifest: Manifest = {
  nodes: [webhookTrigger, scheduleTrigger, formTrigger, failureTrigger, manualTrigger],
};
