import { createHmac, timingSafeEqual } from 'node:crypto';
import type { Database } from '@/db/database';
import { readLinkKey, readPublicUrl } from '@/domain/access/installation/facts';
import type { RunAddress } from '@/model/run';
import type { StepRef } from '@/model/step';

export type ApprovalAddress = RunAddress & StepRef;

async function signed(db: Database, claim: string): Promise<string> {
  return `${claim}.${createHmac('sha256', await readLinkKey(db))
    .update(`approval ${claim}`)
    .digest('base64url')}`;
}

export async function approvalUrlOf(
  db: Database,
  { organizationId, runId, node, path }: ApprovalAddress,
): Promise<string> {
  const claim = Buffer.from([organizationId, runId, node, ...path].join(' ')).toString('base64url');
  return `${await readPublicUrl(db)}/approve/${await signed(db, claim)}`;
}

/** Undefined unless we signed this very token. */
export async function addressInToken(db: Database, token: string): Promise<ApprovalAddress | undefined> {
  const [claim = ''] = token.split('.');
  const [given, expected] = [Buffer.from(token), Buffer.from(await signed(db, claim))];
  if (given.length !== expected.length || !timingSafeEqual(given, expected)) return undefined;
  const [organizationId = '', runId = '', node = '', ...path] = Buffer.from(claim, 'base64url')
    .toString()
    .split(' ');
  return { organizationId, runId, node, path: path.map(Number) };
}
