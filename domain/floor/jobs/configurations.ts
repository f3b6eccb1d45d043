import { eq } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { readerConfigurations, recipes } from '@/db/schema/places';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { DbContext } from '@/domain/kit/context';
import { BY_NAME, listAll } from '@/domain/kit/row-pages';
import { findByIds, insertRow, requireById } from '@/domain/kit/rows';
import { refuseTakenName } from '@/domain/kit/taken-name';
import { requireRoom, validated, validName } from '@/domain/kit/validate';
import { listed } from '@/lib/listed';
import { Refusal } from '@/model/errors';
import { configurationShape, suits } from '@/model/places/configuration';
import { configurationIdsOf } from '@/model/places/recipe';
import { changePlaces } from '../places/changing';

export type ReaderConfiguration = typeof readerConfigurations.$inferSelect;

const MAX_CONFIGURATIONS = 200;

export const listConfigurations = listAll(readerConfigurations, BY_NAME);
export const findConfigurations = findByIds(readerConfigurations);
export const requireConfigurationIn = requireById(readerConfigurations, 'reader configuration');

async function recipesUsing(tx: Queries, id: string): Promise<(typeof recipes.$inferSelect)[]> {
  const all = await tx.select().from(recipes).orderBy(recipes.name);
  return all.filter((recipe) => configurationIdsOf(recipe).includes(id));
}

export function createConfiguration(
  context: DbContext,
  actor: Actor,
  input: { name: string },
): Promise<ReaderConfiguration> {
  const name = validName(input.name);
  const configuration = validated(configurationShape, input);
  return changePlaces(context, actor, async (tx) => {
    requireRoom(
      await tx.$count(readerConfigurations),
      MAX_CONFIGURATIONS,

      'reader configurations',
    );
    const created = await insertRow(tx, readerConfigurations, {
      organizationId: actor.organizationId,
      name,
      configuration,
    });
    await recordAudit(tx, actor, {
      action: 'reader_configuration.created',
      subject: name,
      details: configuration,
    });
    return created;
  }).catch(refuseTakenName('configuration', name));
}

/** Replaces all of it. Running jobs keep what they were started with. */
export function updateConfiguration(
  context: DbContext,
  actor: Actor,
  id: string,
  input: { name: string },
): Promise<ReaderConfiguration> {
  const name = validName(input.name);
  const configuration = validated(configurationShape, input);
  return changePlaces(context, actor, async (tx) => {
    const before = await requireConfigurationIn(tx, id);
    const unsuited = (await recipesUsing(tx, before.id)).filter(({ type }) => !suits(configuration, type));
    if (unsuited.length > 0)
      throw new Refusal(
        'CONFLICT',
        `The operation cannot be ${configuration.operation} while it is used by ${listed(unsuited.map((recipe) => recipe.name))}.`,
        { field: 'operation' },
      );
    await tx.update(readerConfigurations).set({ name, configuration }).where(eq(readerConfigurations.id, id));
    await recordAudit(tx, actor, {
      action: 'reader_configuration.updated',
      subject: name,
      details: configuration,
    });
    return { ...before, name, configuration };
  }).catch(refuseTakenName('configuration', name));
}

export function deleteConfiguration(
  context: DbContext,
  actor: Actor,
  id: string,
): Promise<ReaderConfiguration> {
  return changePlaces(context, actor, async (tx) => {
    const deleted = await requireConfigurationIn(tx, id);
    const users = (await recipesUsing(tx, deleted.id)).map(({ name }) => name);
    if (users.length > 0)
      throw new Refusal(
        'CONFLICT',
        `The configuration cannot be deleted while it is used by ${listed(users)}.`,
      );
    await tx.delete(readerConfigurations).where(eq(readerConfigurations.id, id));
    await recordAudit(tx, actor, { action: 'reader_configuration.deleted', subject: deleted.name });
    return deleted;
  });
}
