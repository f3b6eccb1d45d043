import { z } from 'zod';
import { type Actor, requirePermission } from '@/domain/access/actor';
import type { FloorContext } from '@/domain/floor/context';
import type { Json } from '@/lib/json';
import { type Choice, matching } from '@/model/choices';
import { Refusal } from '@/model/errors';
import { CHOICE_SOURCES } from './sources';

export const MAX_CHOICES = 200;

const GIVEN = z.record(z.string(), z.string().regex(/^[^\0]{0,1000}$/));

export interface ChoiceList {
  nodes: Choice[];
  hasMore: boolean;
}

export async function listChoices(
  context: FloorContext,
  actor: Actor,
  request: { source: string; given?: Json | undefined; search?: string | null | undefined },
): Promise<ChoiceList> {
  const source = CHOICE_SOURCES.get(request.source);
  if (!source) throw new Refusal('BAD_INPUT', `There is no source of choices called "${request.source}".`);
  requirePermission(actor, source.permission);
  const given = GIVEN.safeParse(request.given ?? {}).data;
  if (!given) throw new Refusal('BAD_INPUT', '"given" must be an object of short texts.');
  const search = request.search?.replaceAll('\0', '').trim() ?? '';
  const found = matching(await source.list(context, actor, { given, search }), search);
  return { nodes: found.slice(0, MAX_CHOICES), hasMore: found.length > MAX_CHOICES };
}
