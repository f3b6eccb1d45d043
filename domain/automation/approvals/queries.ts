import { and, eq, type SQL } from 'drizzle-orm';
import { approvals } from '@/db/schema/approvals';
import { type Actor, amongAllowedProcesses, requireProcessAccess } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import type { Page, PageRequest } from '@/domain/kit/paging';
import { listRows, NEWEST_FIRST } from '@/domain/kit/row-pages';
import { findRow, hasId } from '@/domain/kit/rows';
import { type ApprovalAddress, addressInToken } from './links';

export { APPROVAL_STATUSES } from '@/db/schema/approvals';

export type Approval = typeof approvals.$inferSelect;

export function isAt({ runId, node, path }: ApprovalAddress): SQL | undefined {
  return and(eq(approvals.runId, runId), eq(approvals.node, node), eq(approvals.path, path.join('.')));
}

export async function findApproval(
  context: DbContext,
  actor: Actor,
  id: string,
): Promise<Approval | undefined> {
  const found = await findRow(context, actor, approvals, hasId(approvals.id, id));
  if (found) requireProcessAccess(actor, found.processId);
  return found;
}

/** Undefined for a token that is not ours, and for one whose run has not come to its approval. */
export async function findApprovalByLink(context: DbContext, token: string): Promise<Approval | undefined> {
  const address = await addressInToken(context.db, token);
  return address && findRow(context, address, approvals, isAt(address));
}

interface ApprovalFilter {
  status?: Approval['status'] | null | undefined;
  runId?: string | null | undefined;
  processId?: string | null | undefined;
}

export function listApprovals(
  context: DbContext,
  actor: Actor,
  request: PageRequest & ApprovalFilter,
): Promise<Page<Approval>> {
  const { status, runId, processId } = request;
  const matching = and(
    amongAllowedProcesses(actor, approvals.processId),
    status ? eq(approvals.status, status) : undefined,
    runId ? hasId(approvals.runId, runId) : undefined,
    processId ? hasId(approvals.processId, processId) : undefined,
  );
  return listRows(context, actor, approvals, NEWEST_FIRST, request, matching);
}
