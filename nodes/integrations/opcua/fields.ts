import type { z } from 'zod';
import { NODE_ID_FORM, parseNodeId } from '@/device-bridge/drivers/opcua/definition/node-ids';
import { textTemplate } from '@/model/fields';
import type { FormHint } from '@/model/form-hints';
import { templateInBrief } from '@/nodes/kit/summaries';

export const NODE_PICKER: FormHint = {
  item: 'node',
  choices: { source: 'opcua.nodes', dependsOn: ['device'], isTree: true, empty: 'There is nothing in here.' },
};

export function nodeIdTemplate(): z.ZodString {
  return textTemplate().refine((text) => text.includes('{{') || parseNodeId(text), `must be ${NODE_ID_FORM}`);
}

export function nodesInBrief([first = '', ...others]: string[]): string {
  return (
    templateInBrief(first).replace(/^ns=\d+;s=/, '') + (others.length > 0 ? ` and ${others.length} more` : '')
  );
}
