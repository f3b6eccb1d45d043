import {
  createRecipe,
  deleteRecipe,
  listRecipes,
  type Recipe,
  updateRecipe,
} from '@/domain/floor/jobs/recipes';
import { JOB_TYPES, type Mapping, type Tracking } from '@/model/places/recipe';
import { builder } from '../kit/builder';
import { linked, linkedOrNull } from '../kit/fields';
import { byId, byIdWithInput, paged, withInput } from '../kit/operations';
import { needs } from '../kit/permissions';
import { DeviceType, devicesById } from './device';
import { ReaderTypeType } from './placed-readers';
import { ConfigurationType, configurationsById } from './reader-configurations';

const ABOUT = {
  name: { description: 'Its name.' },
  type: { description: 'Its configurations have this operation, or `DO_NOTHING`.' },
  byDefault: { description: 'For readers that no mapping names. Without one, they are no part of the job.' },
  mappings: { description: "A reader's own counts before its type's." },
  device: { description: 'The one reader that it is for.' },
  readerType: { description: 'The type of reader that it is for.' },
  configuration: { description: 'What those readers get.' },
  reportingIntervalSeconds: { description: 'How often zones are decided. 1 unless given.' },
  computeWindowSeconds: {
    description: "Over how long a location job averages a tag's positions. 10 unless given.",
  },
  tagExpirySeconds: { description: 'A tag that is not read for this long is absent. Null for never.' },
  tagHeartbeatSeconds: {
    description: 'A tag that is read but does not move is reported this often. Null for never.',
  },
  minimumMovementMetres: { description: 'A location job ignores smaller moves. 1 unless given.' },
};

export const JobTypeType = builder.enumType('JobType', {
  description: "`INVENTORY` finds a tag's zone by the antennas that read it, and `LOCATION` by its position.",
  values: JOB_TYPES,
});

const MappingType = builder.objectRef<Mapping>('RecipeMapping').implement({
  description: 'The configuration of one reader, or of one type of reader.',
  fields: (t) => ({
    device: t.field({ ...linkedOrNull(DeviceType, devicesById, 'deviceId'), ...ABOUT.device }),
    readerType: t.expose('readerType', { type: ReaderTypeType, nullable: true, ...ABOUT.readerType }),
    configuration: t.field({
      ...linked(ConfigurationType, configurationsById, 'configurationId'),
      ...ABOUT.configuration,
    }),
  }),
});

const MappingInput = builder.inputType('RecipeMappingInput', {
  description: 'Give either `deviceId` or `readerType`.',
  fields: (t) => ({
    deviceId: t.id(ABOUT.device),
    readerType: t.field({ type: ReaderTypeType, ...ABOUT.readerType }),
    configurationId: t.id({ required: true, ...ABOUT.configuration }),
  }),
});

function field<Key extends keyof Tracking>(
  key: Key,
): { description: string; resolve(recipe: Recipe): Tracking[Key] } {
  return { ...ABOUT[key], resolve: ({ tracking }) => tracking[key] };
}

const RecipeType = builder.objectRef<Recipe>('Recipe').implement({
  description: 'Which configuration each reader of a job gets, and how its reads become whereabouts.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', ABOUT.name),
    type: t.expose('type', { type: JobTypeType, ...ABOUT.type }),
    defaultConfiguration: t.field({
      ...linkedOrNull(ConfigurationType, configurationsById, 'defaultConfigurationId'),
      ...ABOUT.byDefault,
    }),
    mappings: t.field({
      type: [MappingType],
      ...ABOUT.mappings,
      async resolve({ mappings }, _args, { load }) {
        // That of a device that has been deleted is left out.
        const subjects = await Promise.all(
          mappings.map(({ deviceId }) => !deviceId || load(devicesById, deviceId)),
        );
        return mappings.filter((_, at) => subjects[at]);
      },
    }),
    reportingIntervalSeconds: t.int(field('reportingIntervalSeconds')),
    computeWindowSeconds: t.int(field('computeWindowSeconds')),
    tagExpirySeconds: t.int({ nullable: true, ...field('tagExpirySeconds') }),
    tagHeartbeatSeconds: t.int({ nullable: true, ...field('tagHeartbeatSeconds') }),
    minimumMovementMetres: t.float(field('minimumMovementMetres')),
  }),
});

const RecipeInput = builder.inputType('RecipeInput', {
  description: 'It needs a default configuration, or at least one mapping.',
  fields: (t) => ({
    name: t.string({ required: true, ...ABOUT.name }),
    type: t.field({ type: JobTypeType, required: true, ...ABOUT.type }),
    defaultConfigurationId: t.id(ABOUT.byDefault),
    mappings: t.field({ type: [MappingInput], ...ABOUT.mappings }),
    reportingIntervalSeconds: t.int(ABOUT.reportingIntervalSeconds),
    computeWindowSeconds: t.int(ABOUT.computeWindowSeconds),
    tagExpirySeconds: t.int(ABOUT.tagExpirySeconds),
    tagHeartbeatSeconds: t.int(ABOUT.tagHeartbeatSeconds),
    minimumMovementMetres: t.float(ABOUT.minimumMovementMetres),
  }),
});

builder.queryField('recipes', (t) =>
  t.field({
    ...needs('device:read'),
    ...paged(RecipeType, listRecipes),
    description: "The organization's recipes, by name.",
  }),
);

builder.mutationFields((t) => ({
  createRecipe: t.field({
    ...needs('device:write'),
    ...withInput(RecipeType, RecipeInput, createRecipe),
    description: 'Adds a recipe.',
  }),
  updateRecipe: t.field({
    ...needs('device:write'),
    ...byIdWithInput(RecipeType, RecipeInput, updateRecipe),
    description: 'Replaces all of a recipe. Running jobs keep what they were started with.',
  }),
  deleteRecipe: t.field({
    ...needs('device:write'),
    ...byId(RecipeType, deleteRecipe),
    description: 'Deletes a recipe. Its running jobs go on.',
  }),
}));
