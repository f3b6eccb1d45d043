import { eq } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { deviceDefinitions } from '@/db/schema/devices';
import { BUILT_IN_DEFINITIONS, builtInDefinition } from '@/device-bridge/drivers/built-in';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { type Page, type PageRequest, readPage } from '@/domain/kit/paging';
import { isName } from '@/domain/kit/validate';
import { describe } from '@/lib/json';
import { suggest } from '@/lib/nearest';
import type { DeviceDefinition } from '@/model/devices/definition';
import { Refusal } from '@/model/errors';

/** The built-in ones, and then the organization's own by name. */
export async function readDefinitions(tx: Queries): Promise<DeviceDefinition[]> {
  const own = await tx.select().from(deviceDefinitions).orderBy(deviceDefinitions.name);
  const builtIn = BUILT_IN_DEFINITIONS.filter(({ name }) => !own.some((row) => row.name === name));
  return [...builtIn, ...own.map(({ definition }) => definition)];
}

/**
 * An organization's own comes first, so that a definition that a later release builds in does not take its place.
 * With `lock`, it cannot change until the transaction ends.
 */
async function findDefinition(
  tx: Queries,
  name: string,
  lock?: 'share' | 'update',
): Promise<DeviceDefinition | undefined> {
  if (!isName(name)) return undefined;
  const query = tx.select().from(deviceDefinitions).where(eq(deviceDefinitions.name, name));
  const [own] = await (lock ? query.for(lock) : query);
  return own?.definition ?? builtInDefinition(name);
}

export async function requireDefinition(
  tx: Queries,
  name: string,
  lock?: 'share' | 'update',
): Promise<DeviceDefinition> {
  const definition = await findDefinition(tx, name, lock);
  if (definition) return definition;
  const known = (await readDefinitions(tx)).map((each) => each.name);
  throw new Refusal(
    'NOT_FOUND',
    `There is no device definition called ${describe(name)}${suggest(name, known)}`,
    {
      field: 'definition',
    },
  );
}

export function listDefinitions({ db }: DbContext, actor: Actor): Promise<DeviceDefinition[]> {
  return db.tenant(actor.organizationId, readDefinitions);
}

export async function pageOfDefinitions(
  context: DbContext,
  actor: Actor,
  request: PageRequest,
): Promise<Page<DeviceDefinition>> {
  const all = await listDefinitions(context, actor);
  const names = all.map(({ name }) => name);
  return readPage(request, {
    read: async (afterName, limit) => all.slice(afterName ? names.indexOf(afterName) + 1 : 0).slice(0, limit),
    keyOf: ({ name }) => name,
    isKey: (text) => names.includes(text),
    count: async () => all.length,
  });
}
