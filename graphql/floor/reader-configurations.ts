import {
  createConfiguration,
  deleteConfiguration,
  findConfigurations,
  listConfigurations,
  type ReaderConfiguration,
  updateConfiguration,
} from '@/domain/floor/jobs/configurations';
import {
  type Configuration,
  FILTER_BANKS,
  OPERATIONS,
  SEARCH_MODE_NAMES,
} from '@/model/places/configuration';
import { builder } from '../kit/builder';
import { batchBy } from '../kit/context';
import { byId, byIdWithInput, paged, withInput } from '../kit/operations';
import { needs } from '../kit/permissions';

export const configurationsById = batchBy('id', findConfigurations);

const ABOUT = {
  name: { description: 'Its name.' },
  operation: { description: 'What the reader does.' },
  readerMode: { description: 'The number of one of the modes that the reader lists, such as 1002.' },
  transmitPowerInDbm: { description: 'From 10 to 33, in steps of 0.25.' },
  session: { description: 'From 0 to 3.' },
  filter: { description: "Replaces the reader's own filters." },
  searchMode: { description: 'For `INVENTORY`.' },
  tagPopulationEstimate: { description: 'For `INVENTORY`: about how many tags are in view at once.' },
  polarization: { description: 'For `INVENTORY`. It is stored, and has no effect.' },
  antennas: { description: 'For `INVENTORY`: the antennas to use, in order.' },
  channelIndex: {
    description: 'For `INVENTORY` where frequencies are fixed: the one channel to use, from 1.',
  },
  txFrequenciesInMhz: {
    description: 'For `INVENTORY`, in place of a channel: the frequencies to use, in order.',
  },
  disabledAntennas: { description: 'For `LOCATION`: the antennas to leave out.' },
  memoryBank: { description: 'Where to look.' },
  pointer: { description: 'The bit to start at. In its bank, the EPC starts at 32.' },
  tagMask: { description: 'What must be there, in hex.' },
};

const OperationType = builder.enumType('ReaderOperation', {
  description: '`DO_NOTHING` keeps a reader silent for as long as the job runs.',
  values: OPERATIONS,
});

const SearchModeType = builder.enumType('SearchMode', {
  description:
    'Whether a tag that was read keeps quiet, as with a single target, or is read again and again.',
  values: SEARCH_MODE_NAMES,
});

const BankType = builder.enumType('FilterMemoryBank', {
  description: "A part of a tag's memory.",
  values: FILTER_BANKS,
});

const FilterType = builder.objectRef<NonNullable<Configuration['filter']>>('ReaderFilter').implement({
  description: 'The reader asks only for tags that hold a value at a place in their memory.',
  fields: (t) => ({
    memoryBank: t.expose('memoryBank', { type: BankType, ...ABOUT.memoryBank }),
    pointer: t.exposeInt('pointer', ABOUT.pointer),
    tagMask: t.exposeString('tagMask', ABOUT.tagMask),
  }),
});

const FilterInput = builder.inputType('ReaderFilterInput', {
  description: 'A value that tags must hold, and its place.',
  fields: (t) => ({
    memoryBank: t.field({ type: BankType, required: true, ...ABOUT.memoryBank }),
    pointer: t.int({ required: true, ...ABOUT.pointer }),
    tagMask: t.string({ required: true, ...ABOUT.tagMask }),
  }),
});

function field<Key extends keyof Configuration>(
  key: Key,
): { description: string; resolve(row: ReaderConfiguration): Configuration[Key] } {
  return { ...ABOUT[key], resolve: ({ configuration }) => configuration[key] };
}

export const ConfigurationType = builder.objectRef<ReaderConfiguration>('ReaderConfiguration').implement({
  description: "How a job uses a reader. What is null or empty stays as the reader's own settings have it.",
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', ABOUT.name),
    operation: t.field({ type: OperationType, ...field('operation') }),
    readerMode: t.int({ nullable: true, ...field('readerMode') }),
    transmitPowerInDbm: t.float({ nullable: true, ...field('transmitPowerInDbm') }),
    session: t.int({ nullable: true, ...field('session') }),
    filter: t.field({ type: FilterType, nullable: true, ...field('filter') }),
    searchMode: t.field({ type: SearchModeType, nullable: true, ...field('searchMode') }),
    tagPopulationEstimate: t.int({ nullable: true, ...field('tagPopulationEstimate') }),
    polarization: t.boolean({ nullable: true, ...field('polarization') }),
    antennas: t.intList(field('antennas')),
    channelIndex: t.int({ nullable: true, ...field('channelIndex') }),
    txFrequenciesInMhz: t.floatList(field('txFrequenciesInMhz')),
    disabledAntennas: t.intList(field('disabledAntennas')),
  }),
});

const ConfigurationInput = builder.inputType('ReaderConfigurationInput', {
  description: "What is left out stays as each reader's own settings have it.",
  fields: (t) => ({
    name: t.string({ required: true, ...ABOUT.name }),
    operation: t.field({ type: OperationType, required: true, ...ABOUT.operation }),
    readerMode: t.int(ABOUT.readerMode),
    transmitPowerInDbm: t.float(ABOUT.transmitPowerInDbm),
    session: t.int(ABOUT.session),
    filter: t.field({ type: FilterInput, ...ABOUT.filter }),
    searchMode: t.field({ type: SearchModeType, ...ABOUT.searchMode }),
    tagPopulationEstimate: t.int(ABOUT.tagPopulationEstimate),
    polarization: t.boolean(ABOUT.polarization),
    antennas: t.intList(ABOUT.antennas),
    channelIndex: t.int(ABOUT.channelIndex),
    txFrequenciesInMhz: t.floatList(ABOUT.txFrequenciesInMhz),
    disabledAntennas: t.intList(ABOUT.disabledAntennas),
  }),
});

builder.queryField('readerConfigurations', (t) =>
  t.field({
    ...needs('device:read'),
    ...paged(ConfigurationType, listConfigurations),
    description: "The organization's reader configurations, by name.",
  }),
);

builder.mutationFields((t) => ({
  createReaderConfiguration: t.field({
    ...needs('device:write'),
    ...withInput(ConfigurationType, ConfigurationInput, createConfiguration),
    description: 'Adds a reader configuration.',
  }),
  updateReaderConfiguration: t.field({
    ...needs('device:write'),
    ...byIdWithInput(ConfigurationType, ConfigurationInput, updateConfiguration),
    description: 'Replaces all of a reader configuration. Running jobs keep what they were started with.',
  }),
  deleteReaderConfiguration: t.field({
    ...needs('device:write'),
    ...byId(ConfigurationType, deleteConfiguration),
    description: 'Deletes a reader configuration that no recipe uses.',
  }),
}));
