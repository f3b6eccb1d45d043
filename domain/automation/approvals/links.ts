import type { Database } from '@/db/database';
import { readPublicUrl } from '@/domain/access/installation/facts';
import { partsOfToken, signToken } from '@/domain/access/installation/signed-links';
import type { RunAddress } from '@/model/run';
import type { StepRef } from '@/model/step';

export type ApprovalAddress = RunAddress & StepRef;

export async function approvalUrlOf(
  db: Database,
  { organizationId, runId, node, path }: ApprovalAddress,
): Promise<string> {
  const token = await signToken(db, 'approval', [organizationId, runId, node, ...path]);
  return `${await readPublicUrl(db)}/approve/${token}`;
}

/** Undefined unless we signed this very token. */
export async function addressInToken(db: Database, token: string): Promise<ApprovalAddress | undefined> {
  const parts = await partsOfToken(db, 'approval', token);
  if (!parts) return undefined;
  const [organizationId = '', runId = '', node = '', ...path] = parts;
  return { organizationId, runId, node, path: path.map(Number) };
}
