import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { DbContext } from '@/domain/kit/context';
import { Refusal } from '@/model/errors';
import type { DeviceContext } from './context';
import type { AccountOwner, BrokerCredentials } from './transport';

/** Only the answer that issues them has them. */
export type WithCredentials<Owner> = Owner & { credentials?: BrokerCredentials };

type Named = { id: string; name: string };

function audit(
  { db }: DbContext,
  actor: Actor,
  kind: AccountOwner['kind'],
  { name }: Named,
  verb: string,
): Promise<void> {
  return db.tenant(actor.organizationId, (tx) =>
    recordAudit(tx, actor, { action: `${kind}.credentials_${verb}`, subject: name }),
  );
}

export async function issueCredentials<Owner extends Named>(
  context: DeviceContext,
  actor: Actor,
  kind: AccountOwner['kind'],
  owner: Owner,
): Promise<WithCredentials<Owner>> {
  const { organizationId } = actor;
  const credentials = await context.deviceTransport.issueCredentials({ organizationId, kind, id: owner.id });
  await audit(context, actor, kind, owner, 'issued');
  return { ...owner, credentials };
}

/** What has just been made stands even if the broker is away. Its credentials can be issued later. */
export function issueFirstCredentials<Owner extends Named>(
  context: DeviceContext,
  actor: Actor,
  kind: AccountOwner['kind'],
  owner: Owner,
): Promise<WithCredentials<Owner>> {
  return issueCredentials(context, actor, kind, owner).catch((error: unknown) => {
    if (error instanceof Refusal && error.code === 'UNAVAILABLE') return owner;
    throw error;
  });
}

export async function revokeCredentials(
  context: DeviceContext,
  actor: Actor,
  kind: AccountOwner['kind'],
  owner: Named,
): Promise<void> {
  await context.deviceTransport.revokeCredentials({
    organizationId: actor.organizationId,
    kind,
    id: owner.id,
  });
  await audit(context, actor, kind, owner, 'revoked');
}

/** By the id of each device and site that has credentials. */
export function readIssueTimes({ deviceTransport }: DeviceContext, actor: Actor): Promise<Map<string, Date>> {
  return deviceTransport.credentialsIssued(actor.organizationId);
}
