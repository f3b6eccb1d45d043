import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import { partsOfToken, signToken } from '@/domain/access/installation/signed-links';
import type { DbContext } from '@/domain/kit/context';
import { Refusal } from '@/model/errors';
import { type FileRow, findFile, requireFile } from './queries';

export interface FileLink {
  token: string;
  expiresAt: Date;
}

const MAX_DAYS = 30;

export async function createFileLink(
  context: DbContext,
  actor: Actor,
  id: string,
  seconds: number,
): Promise<FileLink> {
  if (seconds < 1 || seconds > MAX_DAYS * 86_400)
    throw new Refusal('BAD_INPUT', `A link can last from a second to ${MAX_DAYS} days.`);
  const { organizationId, name } = await requireFile(context, actor, id);
  const expiresAt = new Date(Date.now() + seconds * 1000);
  await context.db.tenant(organizationId, (tx) =>
    recordAudit(tx, actor, {
      action: 'file.shared',
      subject: name,
      details: { until: expiresAt.toISOString() },
    }),
  );
  const token = await signToken(context.db, 'file', [organizationId, id, expiresAt.getTime()]);
  return { token, expiresAt };
}

export async function requireLinkedFile(context: DbContext, token: string): Promise<FileRow> {
  const parts = await partsOfToken(context.db, 'file', token);
  if (!parts) throw new Refusal('NOT_FOUND', 'This link is not valid. It may have been cut short.');
  const [organizationId = '', id = '', expiresAt] = parts;
  if (Number(expiresAt) <= Date.now())
    throw new Refusal('NOT_FOUND', 'This link has expired. Ask for a new one.');
  const file = await findFile(context, { organizationId, id });
  if (!file) throw new Refusal('NOT_FOUND', 'The file of this link has been deleted.');
  return file;
}
