import { eq, inArray } from 'drizzle-orm';
import type { Queries } from '@/db/database';
import { devices } from '@/db/schema/devices';
import { heldReaders, jobs, placedReaders, readerConfigurations } from '@/db/schema/places';
import { llrpReader } from '@/device-bridge/drivers/llrp/definition/llrp-reader';
import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import type { JsonObject } from '@/lib/json';
import type { Configuration, Operation } from '@/model/places/configuration';
import { configurationIdFor, configurationIdsOf } from '@/model/places/recipe';
import type { Device } from '../devices/sealing';
import { type Facility, requireFacilityIn } from '../places/facilities';
import { type Capabilities, capabilitiesIn, lacking } from './capabilities';
import { overlayFor } from './overlay';
import { type Recipe, requireRecipeIn } from './recipes';

/** What a job would do with one reader. */
export interface Part {
  deviceId: string;
  name: string;
  configurationName: string;
  operation: Operation;
  /** Empty for a device that takes no configuration. */
  overlay: JsonObject;
  /** Each keeps the job from starting. */
  problems: string[];
  warnings: string[];
}

export interface LineUp {
  facility: Facility;
  recipe: Recipe;
  parts: Part[];
}

interface Candidate {
  reader: typeof placedReaders.$inferSelect;
  device: Device;
  /** The recipe of the job that holds it. */
  heldFor: string | null;
}

function* problemsOf(
  { reader, device, heldFor }: Candidate,
  configuration: Configuration,
  has: Capabilities | undefined,
): Generator<string> {
  if (heldFor !== null) yield `A running job of "${heldFor}" holds it.`;
  if (configuration.operation === 'LOCATION') {
    if (reader.type !== 'XARRAY') yield 'Only an xArray can locate tags.';
    else if (!reader.placement) yield 'It has no position on a floor.';
  }
  if (device.definition !== llrpReader.name) return;
  if (has) yield* lacking(configuration, has);
  else if (configuration.disabledAntennas.length > 0)
    yield 'It has never connected, so it is not known which antennas are left.';
  const { operation, searchMode, session } = configuration;
  const keepsTagFocus =
    operation === 'INVENTORY' && !searchMode && device.settings.searchMode === 'tag-focus';
  if (keepsTagFocus && session !== null && session !== 1)
    yield 'Its own search mode is TagFocus, which works only in session 1.';
}

function* warningsOf({ device }: Candidate, has: Capabilities | undefined): Generator<string> {
  if (device.definition !== llrpReader.name) yield 'It is not an LLRP reader, so it keeps its own settings.';
  else if (!has) yield 'It has never connected, so the configuration cannot be checked against it.';
  if (!device.online) yield 'It is offline, and joins the job when it connects.';
}

/** The readers of the facility that the recipe gives a configuration, by name. */
export async function lineUp(tx: Queries, facilityId: string, recipeId: string): Promise<LineUp> {
  const facility = await requireFacilityIn(tx, facilityId);
  const recipe = await requireRecipeIn(tx, recipeId);
  const configurations = await tx
    .select()
    .from(readerConfigurations)
    .where(inArray(readerConfigurations.id, configurationIdsOf(recipe)));
  const candidates = await tx
    .select({ reader: placedReaders, device: devices, heldFor: jobs.recipeName })
    .from(placedReaders)
    .innerJoin(devices, eq(devices.id, placedReaders.deviceId))
    .leftJoin(heldReaders, eq(heldReaders.deviceId, devices.id))
    .leftJoin(jobs, eq(jobs.id, heldReaders.jobId))
    .where(eq(placedReaders.facilityId, facility.id))
    .orderBy(devices.name);

  const parts = candidates.flatMap((candidate): Part[] => {
    const { reader, device } = candidate;
    const wanted = configurationIdFor(recipe, reader);
    const chosen = configurations.find(({ id }) => id === wanted);
    if (!chosen) return [];
    const { configuration } = chosen;
    const has = capabilitiesIn(device.facts);
    const use = {
      configuration,
      tracking: recipe.tracking,
      placement: reader.placement,
      settings: device.settings,
    };
    return [
      {
        deviceId: device.id,
        name: device.name,
        configurationName: chosen.name,
        operation: configuration.operation,
        overlay:
          device.definition === llrpReader.name ? overlayFor({ ...use, antennaCount: has?.antennas }) : {},
        problems: [...problemsOf(candidate, configuration, has)],
        warnings: [...warningsOf(candidate, has)],
      },
    ];
  });
  return { facility, recipe, parts };
}

/** Why the job cannot start, if it cannot. */
export function whyItCannotStart({ facility, recipe, parts }: LineUp): string | undefined {
  const [first, ...others] = parts.filter(({ problems }) => problems.length > 0);
  if (first) {
    const more = others.length > 0 ? ` There are problems with ${others.length} more of the readers.` : '';
    return `"${first.name}" cannot take part with "${first.configurationName}". ${first.problems.join(' ')}${more}`;
  }
  return parts.some(({ operation }) => operation !== 'DO_NOTHING')
    ? undefined
    : `The recipe "${recipe.name}" sets no reader of "${facility.name}" to read.`;
}

export function previewJob(
  { db }: DbContext,
  actor: Actor,
  facilityId: string,
  recipeId: string,
): Promise<LineUp> {
  return db.tenant(actor.organizationId, (tx) => lineUp(tx, facilityId, recipeId));
}
