import { and, desc, eq, lt, type SQL } from 'drizzle-orm';
import { NIL } from 'uuid';
import { approvals } from '@/db/schema/approvals';
import { type Actor, amongAllowedProcesses, requireProcessAccess } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { type Page, type PageRequest, readPage } from '@/domain/kit/paging';
import { isUuid } from '@/domain/kit/validate';
import { type ApprovalAddress, addressInToken } from './links';

export { APPROVAL_STATUSES } from '@/db/schema/approvals';

export type Approval = typeof approvals.$inferSelect;

export function isAt({ runId, node, path }: ApprovalAddress): SQL | undefined {
  return and(eq(approvals.runId, runId), eq(approvals.node, node), eq(approvals.path, path.join('.')));
}

export async function findApproval({ db }: DbContext, actor: Actor, id: string): Promise<Approval | null> {
  if (!isUuid(id)) return null;
  const [found] = await db.tenant(actor.organizationId, (tx) =>
    tx.select().from(approvals).where(eq(approvals.id, id)),
  );
  if (found) requireProcessAccess(actor, found.processId);
  return found ?? null;
}

/** Null for a token that is not ours, and for one whose run has not come to its approval. */
export async function findApprovalByLink({ db }: DbContext, token: string): Promise<Approval | null> {
  const address = await addressInToken(db, token);
  const [found] = address
    ? await db.tenant(address.organizationId, (tx) => tx.select().from(approvals).where(isAt(address)))
    : [];
  return found ?? null;
}

interface ApprovalFilter {
  status?: Approval['status'] | null | undefined;
  runId?: string | null | undefined;
  processId?: string | null | undefined;
}

/** Newest first. */
export function listApprovals(
  { db }: DbContext,
  actor: Actor,
  request: PageRequest & ApprovalFilter,
): Promise<Page<Approval>> {
  const { status, runId, processId } = request;
  const matching = and(
    amongAllowedProcesses(actor, approvals.processId),
    status ? eq(approvals.status, status) : undefined,
    runId ? eq(approvals.runId, isUuid(runId) ? runId : NIL) : undefined,
    processId ? eq(approvals.processId, isUuid(processId) ? processId : NIL) : undefined,
  );
  return readPage(request, {
    read: (afterId, limit) =>
      db.tenant(actor.organizationId, (tx) =>
        tx
          .select()
          .from(approvals)
          .where(and(matching, afterId ? lt(approvals.id, afterId) : undefined))
          .orderBy(desc(approvals.id))
          .limit(limit),
      ),
    keyOf: ({ id }) => id,
    isKey: isUuid,
    count: () => db.tenant(actor.organizationId, (tx) => tx.$count(approvals, matching)),
  });
}
