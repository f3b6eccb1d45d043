import { createHmac, timingSafeEqual } from 'node:crypto';
import type { Database } from '@/db/database';
import { readLinkKey } from './facts';

/** It is signed too, so that a token of one kind never passes for another. */
type LinkKind = 'approval' | 'file';

async function signed(db: Database, kind: LinkKind, claim: string): Promise<string> {
  const key = await readLinkKey(db);
  return `${claim}.${createHmac('sha256', key).update(`${kind} ${claim}`).digest('base64url')}`;
}

/** No part may hold a space. */
export function signToken(db: Database, kind: LinkKind, parts: (string | number)[]): Promise<string> {
  return signed(db, kind, Buffer.from(parts.join(' ')).toString('base64url'));
}

/** Undefined unless we signed this very token. */
export async function partsOfToken(
  db: Database,
  kind: LinkKind,
  token: string,
): Promise<string[] | undefined> {
  const [claim = ''] = token.split('.');
  const [given, expected] = [Buffer.from(token), Buffer.from(await signed(db, kind, claim))];
  if (given.length !== expected.length || !timingSafeEqual(given, expected)) return undefined;
  return Buffer.from(claim, 'base64url').toString().split(' ');
}
