import { z } from 'zod';
import { validated } from '@/domain/kit/validate';
import { Refusal } from '@/model/errors';
import { strongestTags, type Tag } from '@/model/permissions';
import { displayName } from '@/model/process-file';
import { type Actor, can, requirePermission } from '../actor';
import { description, tagList } from '../fields';

const keyRequest = z.object({
  name: displayName(),
  description,
  isSystemKey: z.boolean().nullish().transform(Boolean),
  tags: tagList.nullish(),
  allowedProcessIds: z.array(z.string().toLowerCase()).max(1_000).nullish(),
  rateLimitPerMinute: z.int().min(1).nullish(),
  expiresAt: z.date().nullish(),
});

type KeyRequest = z.output<typeof keyRequest>;

export type KeyProperties = Omit<KeyRequest, 'isSystemKey' | 'tags'> & {
  isSystemKey?: boolean;
  tags?: Tag[];
};

function tagsFor(maker: Actor, { tags, allowedProcessIds }: KeyRequest): Tag[] {
  const isOfUse = (tag: Tag): boolean => !allowedProcessIds || tag.startsWith('process:');
  const given = tags ?? strongestTags((tag) => isOfUse(tag) && can(maker, tag));
  const refuse = (code: 'FORBIDDEN' | 'BAD_INPUT', message: string): never => {
    throw new Refusal(code, message, { field: 'tags' });
  };
  const unheld = given.find((tag) => !can(maker, tag));
  if (unheld) refuse('FORBIDDEN', `You cannot give a key the "${unheld}" tag, which you do not have.`);
  if (!given.every(isOfUse))
    refuse('BAD_INPUT', 'A key for some processes can have no tag but a "process" one.');
  if (tags?.length === 0) refuse('BAD_INPUT', 'A key needs at least one tag.');
  if (given.length === 0)
    refuse('FORBIDDEN', 'You have no tag that this key could use; ask an admin for one.');
  return given;
}

/** The properties of a key that this maker may make. */
export function readKeyRequest(maker: Actor, input: unknown): KeyProperties {
  const request = validated(keyRequest, input);
  if (!request.isSystemKey) return { ...request, tags: tagsFor(maker, request) };
  requirePermission(maker, 'admin');
  if (request.tags || request.allowedProcessIds)
    throw new Refusal(
      'BAD_INPUT',
      "A system key has an admin's rights, so it takes no tags and no list of processes.",
    );
  return { ...request, tags: [] };
}

type Bounds = Pick<KeyRequest, 'rateLimitPerMinute' | 'expiresAt'>;

/** A key cannot shake off its limit or its expiry by making another. */
export function requireNoLooser(wanted: Bounds, { rateLimitPerMinute: limit, expiresAt }: Bounds): void {
  if (limit && (wanted.rateLimitPerMinute ?? Number.POSITIVE_INFINITY) > limit) {
    throw new Refusal(
      'FORBIDDEN',
      `This key can only make keys with a limit of at most ${limit} calls a minute.`,
      { field: 'rateLimitPerMinute' },
    );
  }
  if (expiresAt && (!wanted.expiresAt || wanted.expiresAt > expiresAt)) {
    throw new Refusal('FORBIDDEN', `This key can only make keys that expire by ${expiresAt.toISOString()}.`, {
      field: 'expiresAt',
    });
  }
}
