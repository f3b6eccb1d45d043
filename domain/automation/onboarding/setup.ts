import { and, eq, gt } from 'drizzle-orm';
import type { Database } from '@/db/database';
import { organizations } from '@/db/schema/identity';
import { setupTokens } from '@/db/schema/installation';
import type { Source } from '@/domain/access/actor';
import { issueKey } from '@/domain/access/api-keys/api-keys';
import {
  insertOrganization,
  type NewOrganization,
  withCreationLock,
} from '@/domain/access/organizations/creation';
import { hashToken, newToken } from '@/domain/access/secrets/tokens';
import { Refusal } from '@/model/errors';
import { addExampleProcess } from './examples';

const LINK_LIFE_MS = 24 * 60 * 60 * 1000;

/** A token for the one-time link, or undefined once there is an organization. */
export function issueSetupToken(db: Database): Promise<string | undefined> {
  return withCreationLock(db, async (tx) => {
    if ((await tx.$count(organizations)) > 0) return undefined;
    const token = newToken();
    await tx
      .insert(setupTokens)
      .values({ hash: hashToken(token), expiresAt: new Date(Date.now() + LINK_LIFE_MS) });
    return token;
  });
}

export interface SetupResult {
  exampleProcessId: string;
  /** Allowed to use the example process only. */
  exampleKey: string;
}

export function completeSetup(
  db: Database,
  { token, ...newOrganization }: NewOrganization & { token: string },
  from: Source,
): Promise<SetupResult> {
  return withCreationLock(db, async (tx) => {
    const isLive = and(eq(setupTokens.hash, hashToken(token)), gt(setupTokens.expiresAt, new Date()));
    if ((await tx.$count(setupTokens, isLive)) === 0) {
      throw new Refusal(
        'FORBIDDEN',
        'This link has been used or has expired. Sign in, or restart Millrace for a new link.',
      );
    }
    const { organizationId, user } = await insertOrganization(tx, newOrganization, from);
    const exampleProcessId = await addExampleProcess(tx, organizationId);
    const { key } = await issueKey(
      tx,
      { organizationId, user, from, admin: true, allowedProcessIds: null },
      {
        tags: ['process:write'],
        name: 'Example key',
        allowedProcessIds: [exampleProcessId],
      },
    );
    return { exampleProcessId, exampleKey: key };
  });
}

/** For the operator, who has the database: an organization, its admin and a system key. */
export function createOrganization(
  db: Database,
  input: NewOrganization,
): Promise<{ organizationId: string; apiKey: string }> {
  return withCreationLock(db, async (tx) => {
    const { organizationId, isFirst } = await insertOrganization(tx, input);
    if (isFirst) await addExampleProcess(tx, organizationId);
    const operator = { organizationId, admin: true, allowedProcessIds: null };
    const { key } = await issueKey(tx, operator, { name: 'System key', isSystemKey: true });
    return { organizationId, apiKey: key };
  });
}
