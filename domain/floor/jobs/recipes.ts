import { eq, inArray } from 'drizzle-orm';
import { z } from 'zod';
import type { Queries } from '@/db/database';
import { devices } from '@/db/schema/devices';
import { recipes } from '@/db/schema/places';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { DbContext } from '@/domain/kit/context';
import { BY_NAME, listAll } from '@/domain/kit/row-pages';
import { insertRow, requireById, requireFound } from '@/domain/kit/rows';
import { refuseTakenName } from '@/domain/kit/taken-name';
import { isUuid, refuseField, requireRoom, validated } from '@/domain/kit/validate';
import { suits } from '@/model/places/configuration';
import { READER_TYPES } from '@/model/places/readers';
import { configurationIdsOf, DEFAULT_TRACKING, JOB_TYPES, type Mapping } from '@/model/places/recipe';
import { displayName } from '@/model/process-file';
import { changePlaces } from '../places/changing';
import { requireConfigurationIn } from './configurations';

export type Recipe = typeof recipes.$inferSelect;
type Draft = Omit<Recipe, 'id' | 'organizationId'>;

const MAX_RECIPES = 200;
const MAX_MAPPINGS = 500;
const MAX_SECONDS = 30 * 24 * 60 * 60;

function or<Value, Fallback>(shape: z.ZodType<Value>, fallback: Fallback): z.ZodType<Value | Fallback> {
  return shape.nullish().transform((value) => value ?? fallback);
}

const reference = z.string().toLowerCase();
const mapping = z
  .object({
    deviceId: or(reference, null),
    readerType: or(z.enum(READER_TYPES), null),
    configurationId: reference,
  })
  .refine(
    ({ deviceId, readerType }) => (deviceId === null) !== (readerType === null),
    'must name either a reader or a type',
  );

const RECIPE: z.ZodType<Draft> = z
  .object({
    name: displayName(),
    type: z.enum(JOB_TYPES),
    defaultConfigurationId: or(reference, null),
    mappings: or(z.array(mapping).max(MAX_MAPPINGS), []),
    reportingIntervalSeconds: or(z.int().min(1).max(3_600), DEFAULT_TRACKING.reportingIntervalSeconds),
    computeWindowSeconds: or(z.int().min(1).max(3_600), DEFAULT_TRACKING.computeWindowSeconds),
    tagExpirySeconds: or(z.int().min(1).max(MAX_SECONDS), null),
    tagHeartbeatSeconds: or(z.int().min(1).max(MAX_SECONDS), null),
    minimumMovementMetres: or(z.number().min(0).max(1_000), DEFAULT_TRACKING.minimumMovementMetres),
  })
  .refine((recipe) => (recipe.tagExpirySeconds ?? Infinity) > recipe.reportingIntervalSeconds, {
    path: ['tagExpirySeconds'],
    message: 'must be longer than the reporting interval, or tags would expire between two reports',
  })
  .transform(({ name, type, defaultConfigurationId, mappings, ...tracking }) => ({
    name,
    type,
    defaultConfigurationId,
    mappings,
    tracking,
  }));

export const listRecipes = listAll(recipes, BY_NAME);
export const requireRecipeIn = requireById(recipes, 'recipe');

async function checkMappings(tx: Queries, mappings: Mapping[]): Promise<void> {
  const ids = mappings.flatMap(({ deviceId }) => deviceId ?? []).filter(isUuid);
  const known = await tx
    .select({ id: devices.id, name: devices.name })
    .from(devices)
    .where(inArray(devices.id, ids));
  const names = new Map(known.map(({ id, name }) => [id, `"${name}"`]));
  const seen = new Set<string | null>();
  for (const { deviceId, readerType } of mappings) {
    const title = deviceId === null ? `The type ${readerType}` : requireFound('device', names.get(deviceId));
    if (seen.has(deviceId ?? readerType)) refuseField('mappings', `${title} is given two configurations.`);
    seen.add(deviceId ?? readerType);
  }
}

async function checkReferences(tx: Queries, draft: Draft): Promise<void> {
  const ids = configurationIdsOf(draft);
  if (ids.length === 0)
    refuseField(
      'defaultConfigurationId',
      'A recipe needs a default configuration, or one for a reader or a type.',
    );
  for (const id of ids) {
    const { name, configuration } = await requireConfigurationIn(tx, id);
    if (!suits(configuration, draft.type))
      refuseField(
        id === draft.defaultConfigurationId ? 'defaultConfigurationId' : 'mappings',
        `The configuration "${name}" is for ${configuration.operation}, but the recipe is for ${draft.type}.`,
      );
  }
  await checkMappings(tx, draft.mappings);
}

export function createRecipe(context: DbContext, actor: Actor, input: unknown): Promise<Recipe> {
  const draft = validated(RECIPE, input);
  return changePlaces(context, actor, async (tx) => {
    requireRoom(await tx.$count(recipes), MAX_RECIPES, 'recipes');
    await checkReferences(tx, draft);
    const created = await insertRow(tx, recipes, { ...draft, organizationId: actor.organizationId });
    await recordAudit(tx, actor, { action: 'recipe.created', subject: draft.name });
    return created;
  }).catch(refuseTakenName('recipe', draft.name));
}

/** Replaces all of it. Running jobs keep what they were started with. */
export function updateRecipe(context: DbContext, actor: Actor, id: string, input: unknown): Promise<Recipe> {
  const draft = validated(RECIPE, input);
  return changePlaces(context, actor, async (tx) => {
    const before = await requireRecipeIn(tx, id);
    await checkReferences(tx, draft);
    await tx.update(recipes).set(draft).where(eq(recipes.id, id));
    await recordAudit(tx, actor, { action: 'recipe.updated', subject: draft.name });
    return { ...before, ...draft };
  }).catch(refuseTakenName('recipe', draft.name));
}

export function deleteRecipe(context: DbContext, actor: Actor, id: string): Promise<Recipe> {
  return changePlaces(context, actor, async (tx) => {
    const recipe = await requireRecipeIn(tx, id);
    await tx.delete(recipes).where(eq(recipes.id, id));
    await recordAudit(tx, actor, { action: 'recipe.deleted', subject: recipe.name });
    return recipe;
  });
}
