import { ValueError } from '@/expression/syntax/errors';
import { defineRunner } from '@/model/node-runner';
import { inField } from '@/nodes/kit/in-field';
import { onServer } from '@/nodes/kit/on-server';
import { toTimeoutMs } from '@/nodes/kit/timeout';
import { approvalNode } from './approval';

const MAX_MESSAGE_LENGTH = 10_000;

// An address that came out empty must not open the approval to everyone.
function toAddress(text: string): string {
  if (text.includes('@')) return text.trim().toLowerCase();
  throw new ValueError(`"${text}" is not an email address.`);
}

export const approvalRunner = defineRunner(
  approvalNode,
  async ({ config, input, evaluate, services, step }) => {
    const answer = await onServer(services.run, 'An approval').ask({
      step,
      message: inField('message', () => evaluate.text(config.message).slice(0, MAX_MESSAGE_LENGTH)),
      fields: config.fields,
      approvers: inField('approvers', () =>
        config.approvers.map((approver) => toAddress(evaluate.text(approver))),
      ),
      timeoutMs: inField('timeoutSeconds', () => toTimeoutMs(evaluate.value(config.timeoutSeconds))),
    });
    return 'lookAgainAt' in answer ? answer : { output: { input, ...answer }, port: answer.decision };
  },
  { abandon: async ({ services, step }) => services.run?.withdrawQuestion(step) },
);
