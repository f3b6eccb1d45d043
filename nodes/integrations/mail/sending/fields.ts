import { z } from 'zod';
import { choice, flag, textTemplate } from '@/model/fields';
import type { FormHint } from '@/model/form-hints';
import { whichFiles } from '@/nodes/kit/files/fields';
import { templateInBrief } from '@/nodes/kit/summaries';

const MAX_SOURCE_NODES = 50;
const ADDRESSES = 'Addresses with commas between them, or an expression that gives a list.';

/** A node's name becomes the expression for its output, so that publishing checks it like any other. */
function sourceNode(): z.ZodType<string> {
  const asOutput = (given: unknown): unknown =>
    typeof given === 'string' && given !== '' && !given.includes('{{')
      ? `{{ output(${JSON.stringify(given)}) }}`
      : given;
  return z.preprocess(asOutput, textTemplate().min(1));
}

/** What every sending node has. */
export const sendFields = {
  replyMode: choice(['new', 'reply', 'reply_all'])
    .default('new')
    .describe('Whether it begins a thread, answers the sender, or answers everyone.'),
  to: textTemplate()
    .optional()
    .describe(`${ADDRESSES} A reply goes to these as well as to those whom it answers.`),
  cc: textTemplate().optional().describe(ADDRESSES),
  bcc: textTemplate().optional().describe(ADDRESSES),
  subject: textTemplate()
    .optional()
    .describe('Without it, a reply has `Re:` and the subject that it answers.'),
  body: textTemplate().optional().describe('Plain text.'),
  htmlBody: textTemplate().optional().describe('HTML, in which values are escaped.'),
  bodySourceNodes: z
    .array(sourceNode())
    .max(MAX_SOURCE_NODES)
    .default([])
    .describe('The ids or labels of earlier nodes, whose outputs are added to the body as text.'),
  markImportant: flag(false, 'Sends it with high importance.'),
  files: whichFiles('The files to attach.'),
  duplicateFilenameBehavior: choice(['auto_suffix', 'error', 'last_wins'])
    .default('auto_suffix')
    .describe('For attachments of one name: number them, fail, or keep the last.'),
};

export type SendOptions = z.infer<z.ZodObject<typeof sendFields>>;

export const FOR_REPLIES: FormHint = {
  advanced: true,
  shownWhen: { field: 'replyMode', is: ['reply', 'reply_all'] },
};

export const SEND_HINTS: Record<keyof SendOptions, FormHint> = {
  replyMode: { label: 'Send as', options: { new: 'New mail', reply: 'Reply', reply_all: 'Reply to all' } },
  to: { placeholder: 'buyer@example.com' },
  subject: {},
  body: { control: 'longText' },
  files: {
    label: 'Attachments',
    item: 'file',
    description: 'A name or pattern such as *.pdf, or an expression for files.',
  },
  cc: { advanced: true },
  bcc: { advanced: true },
  htmlBody: { label: 'HTML body', control: 'longText', advanced: true },
  bodySourceNodes: { label: 'Body from nodes', item: 'node', advanced: true },
  markImportant: { advanced: true },
  duplicateFilenameBehavior: {
    label: 'Attachments of one name',
    advanced: true,
    description: '',
    options: { auto_suffix: 'Number them', error: 'Fail', last_wins: 'Keep the last' },
  },
};

export function checkRecipients({ replyMode, to, cc, bcc }: SendOptions, context: z.RefinementCtx): void {
  if (replyMode === 'new' && !(to || cc || bcc))
    context.addIssue({ code: 'custom', path: ['to'], message: 'is required for a new mail' });
}

export function sendSummary({ replyMode, to, cc, bcc }: SendOptions): string {
  if (replyMode === 'new') return `Send to ${templateInBrief(to || cc || bcc || '')}`;
  return replyMode === 'reply' ? 'Reply to the sender' : 'Reply to all';
}
