import { and, eq, gt } from 'drizzle-orm';
import { z } from 'zod';
import { approvals } from '@/db/schema/approvals';
import { inOrganization } from '@/domain/access/accounts/sessions';
import { type Actor, can } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { requireFound } from '@/domain/kit/rows';
import { validated } from '@/domain/kit/validate';
import { readFormValues } from '@/formats/form-fields';
import type { Json } from '@/lib/json';
import { Refusal } from '@/model/errors';
import { anyJson } from '@/model/fields';
import type { Decision } from '@/model/run-services';
import type { AutomationContext } from '../runs/context';
import { parsePath } from '../runs/step-rows';
import { wakeSoon, wakeStep } from '../runs/wake';
import { type Approval, findApproval, findApprovalByLink } from './queries';

export interface Reply {
  approve: boolean;
  comment?: string | null | undefined;
  values?: Json | undefined;
}

const replySchema = z.object({
  approve: z.boolean(),
  comment: z.string().trim().max(10_000).nullish(),
  values: z.record(z.string(), anyJson()).nullish(),
});

export function mayAnswer(
  actor: Actor | null,
  { organizationId, question: { approvers } }: Approval,
): boolean {
  if (actor?.organizationId !== organizationId || !can(actor, 'process:run')) return false;
  return approvers.length === 0 || actor.admin || approvers.includes(actor.user?.email ?? '');
}

function nameOf({ user }: Actor): string {
  return user?.email ?? 'API key';
}

async function settle(
  context: AutomationContext,
  approval: Approval,
  by: string,
  reply: Reply,
): Promise<Approval> {
  const { id, organizationId, runId, node, path, question } = approval;
  const { approve, comment, values } = validated(replySchema, reply);
  const now = new Date();
  const tooLate = new Refusal(
    'CONFLICT',
    'This approval is no longer open: it has been answered, has timed out or was withdrawn.',
  );
  if (approval.status !== 'pending') throw tooLate;
  const answer: Decision = {
    decision: approve ? 'approved' : 'rejected',
    by,
    at: now.toISOString(),
    comment: comment || null,
    // Nobody should have to fill in a form in order to say no.
    values: readFormValues(
      approve ? question.fields : question.fields.map((field) => ({ ...field, required: false })),
      values ?? {},
    ),
  };

  const settled = await context.db.tenant(organizationId, async (tx) => {
    const isOpen = and(eq(approvals.id, id), eq(approvals.status, 'pending'), gt(approvals.expiresAt, now));
    const [updated] = await tx
      .update(approvals)
      .set({ status: answer.decision, answer })
      .where(isOpen)
      .returning();
    if (!updated) throw tooLate;
    await wakeStep(tx, runId, { node, path: parsePath(path) });
    return updated;
  });
  wakeSoon(context, { organizationId, runId });
  return settled;
}

export async function answerApproval(
  context: AutomationContext,
  actor: Actor,
  id: string,
  reply: Reply,
): Promise<Approval> {
  const approval = requireFound('approval', await findApproval(context, actor, id));
  if (!mayAnswer(actor, approval))
    throw new Refusal('FORBIDDEN', 'Only its approvers and admins may answer this approval.');
  return settle(context, approval, nameOf(actor), reply);
}

/** The link is enough by itself, unless the approval names who may answer. */
async function followLink(
  context: DbContext,
  caller: Actor | null,
  token: string,
): Promise<{ approval: Approval; approver: Actor | null }> {
  const approval = await findApprovalByLink(context, token);
  if (!approval)
    throw new Refusal(
      'NOT_FOUND',
      'This link leads to no approval. If it has only just been sent, try again in a moment.',
    );
  // A link means its approval's organization, whichever the browser last switched to.
  const actor = await inOrganization(context, caller, approval.organizationId);
  const approver = mayAnswer(actor, approval) ? actor : null;
  if (approver || approval.question.approvers.length === 0) return { approval, approver };
  throw new Refusal(
    caller ? 'FORBIDDEN' : 'UNAUTHENTICATED',
    'Sign in as one of the people who may answer this approval.',
  );
}

export async function openLink(context: DbContext, caller: Actor | null, token: string): Promise<Approval> {
  return (await followLink(context, caller, token)).approval;
}

export async function answerByLink(
  context: AutomationContext,
  caller: Actor | null,
  token: string,
  reply: Reply,
): Promise<Approval> {
  const { approval, approver } = await followLink(context, caller, token);
  return settle(context, approval, approver ? nameOf(approver) : 'link', reply);
}
