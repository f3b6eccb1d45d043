import { ValueError } from '@/expression/errors';
import { toNumber } from '@/expression/values';
import { LIMITS } from '@/model/limits';
import { defineRunner } from '@/model/node-runner';
import { inField } from '../in-field';
import { approvalNode } from './approval';
import { onServer } from './on-server';

const LONGEST_MESSAGE = 10_000;

function toTimeoutMs(seconds: number): number {
  if (seconds >= 1 && seconds <= LIMITS.waitSeconds) return seconds * 1000;
  throw new ValueError(`${seconds} is not within the limit of 1 second to a year.`);
}

// An address that came out empty must not open the approval to everyone.
function toAddress(text: string): string {
  if (text.includes('@')) return text.trim().toLowerCase();
  throw new ValueError(`"${text}" is not an email address.`);
}

export const approvalRunner = defineRunner(
  approvalNode,
  async ({ config, input, evaluate, services, step }) => {
    const answer = await onServer(services, 'An approval').ask({
      step,
      message: inField('message', () => evaluate.text(config.message).slice(0, LONGEST_MESSAGE)),
      fields: config.fields,
      approvers: inField('approvers', () =>
        config.approvers.map((approver) => toAddress(evaluate.text(approver))),
      ),
      timeoutMs: inField('timeoutSeconds', () =>
        toTimeoutMs(toNumber(evaluate.value(config.timeoutSeconds))),
      ),
    });
    return 'lookAgainAt' in answer ? answer : { output: { input, ...answer }, port: answer.decision };
  },
  async ({ services, step }) => services.run?.withdrawQuestion(step),
);
