import { z } from 'zod';
import { certificateSetting } from '@/device-bridge/core/definition/identity-settings';
import { setting, tab } from '@/device-bridge/core/definition/settings';
import { READER_SETTINGS } from '@/device-bridge/core/rfid/definition/reader';

export const SESSIONS = ['S0', 'S1', 'S2', 'S3'] as const;
export const MEMORY_BANKS = ['reserved', 'epc', 'tid', 'user'] as const;
export const ACCESS_PASSWORD = /^([0-9A-Fa-f]{8})?$/;
export const OUTPUTS_WITH_A_DEFAULT = [1, 2, 3, 4] as const;

export const searchMode = z.enum([
  'reader-selected',
  'dual-target',
  'dual-target-reset',
  'single-target',
  'single-target-reset',
  'tag-focus',
]);

export type MemoryBank = (typeof MEMORY_BANKS)[number];
export type SearchMode = z.infer<typeof searchMode>;

export const SEARCH_MODES: Readonly<Record<SearchMode, string>> = {
  'reader-selected': 'Chosen by the reader',
  'dual-target': 'Dual target',
  'dual-target-reset': 'Dual target with reset',
  'single-target': 'Single target',
  'single-target-reset': 'Single target with reset',
  'tag-focus': 'TagFocus',
};

/** The names of Impinj's reader modes. Other makes number theirs as they please. */
export const IMPINJ_MODES: Readonly<Record<number, string>> = {
  0: 'Max throughput',
  1: 'Hybrid',
  2: 'Dense reader M4',
  3: 'Dense reader M8',
  4: 'Max Miller',
  5: 'Dense reader M4 two',
  1000: 'AutoSet dense reader',
  1002: 'AutoSet static',
  1003: 'AutoSet static fast',
  1004: 'AutoSet static dense reader',
};

const ANTENNAS = ['1', '2', '3', '4', '5', '6', '7', '8'];

const hex = z
  .string()
  .max(124)
  .regex(/^[0-9A-Fa-f]*$/)
  .default('');
const fromZero = z.int().min(0).max(65_535);
const fromOne = z.int().min(1).max(65_535);
const metres = z.number().min(-10_000).max(10_000).default(0);
const on = z.boolean().default(true);
const off = z.boolean().default(false);

const rf = tab('RF', {
  transmitPower: setting('Transmit power (dBm)', z.number().min(10).max(33).multipleOf(0.25).default(25), {
    control: 'slider',
  }),
  session: setting('Session', z.enum(SESSIONS).default('S1'), {
    description:
      'With a single target, a tag that was read keeps quiet: briefly in session 1, and in 2 and 3 until it has left.',
    options: Object.fromEntries(SESSIONS.map((value, number) => [value, `Session ${number}`])),
  }),
  searchMode: setting('Search mode', searchMode.default('reader-selected'), {
    description: 'Dual target reads tags again and again. Single target suits counting many at once.',
    options: SEARCH_MODES,
  }),
  enabledAntennas: setting('Enabled antennas', z.array(z.enum(ANTENNAS)).default([]), {
    description: 'With none ticked, the reader uses all that it has.',
    options: Object.fromEntries(ANTENNAS.map((value) => [value, `Antenna ${value}`])),
  }),
  antennaSequence: setting(
    'Antenna sequence',
    z
      .string()
      .max(500)
      .regex(/^[0-9, ]*$/)
      .default(''),
    {
      description: 'Replaces the ticks above, to give an order or to name antennas beyond the eighth.',
      placeholder: '38, 52, 46',
    },
  ),
  readerMode: setting('Reader mode', fromZero.optional(), {
    description: 'The number of one of the modes that the reader lists, such as 1002.',
    placeholder: "The reader's own",
  }),
  channelIndex: setting('Channel', fromOne.optional(), {
    description: 'For regions with fixed frequencies, such as Europe.',
    placeholder: 'The first',
  }),
  txFrequenciesInMhz: setting(
    'Frequencies (MHz)',
    z
      .string()
      .max(500)
      .regex(/^[0-9., ]*$/)
      .default(''),
    {
      description: 'In place of a channel. Only Impinj readers take more than one.',
      placeholder: '865.7, 866.9',
    },
  ),
});

const reports = tab('Tag Reports', {
  autoStart: READER_SETTINGS.autoStart,
  tagEvents: READER_SETTINGS.tagEvents,
  reportIntervalMs: READER_SETTINGS.reportIntervalMs,
  includeTid: setting('Include TID', off, { description: 'Reading it makes each read slower.' }),
  tidWords: setting('TID length (16-bit words)', z.int().min(2).max(32).default(6), {
    description: 'A tag whose TID is shorter is reported without one.',
  }),
  includeRssi: setting('Include RSSI', on),
  includeAntenna: setting('Include antenna', on),
  tagPopulation: setting('Tag population', fromOne.default(32), {
    description: 'About how many tags are in view at once.',
  }),
});

const filtering = tab('Filtering', {
  enableFiltering: setting('Enable filtering', off, {
    description: 'Nothing on this tab applies without it.',
  }),
  epcFilterMask: setting('EPC filter mask', hex, {
    description: 'Which bits to compare, from the start of the EPC. When empty, all those of the value.',
    placeholder: 'FF',
  }),
  epcFilterValue: setting('EPC filter value', hex, {
    description: 'What those bits must be.',
    placeholder: '30',
  }),
  rssiThreshold: setting('RSSI threshold (dBm)', z.int().min(-100).max(0).default(-100), {
    control: 'slider',
  }),
  memoryFilterMask: setting('Memory filter', hex, {
    description: 'The reader asks only for tags that hold this hex value at the place below.',
    placeholder: 'E280',
  }),
  memoryFilterBank: setting('Memory filter bank', z.enum(['epc', 'tid', 'user']).default('epc'), {
    options: { epc: 'EPC', tid: 'TID', user: 'User' },
  }),
  memoryFilterPointer: setting('Memory filter offset (bits)', fromZero.default(32), {
    description: 'In its bank, the EPC starts at bit 32.',
  }),
});

const tagAccess = tab('Tag Access', {
  accessPassword: setting("Tags' access password", z.string().length(8).optional(), {
    control: 'password',
    description: 'Eight hex digits. Actions on tags use it unless they give their own.',
  }),
});

const location = tab('Location', {
  operation: setting('Operation', z.enum(['inventory', 'location']).default('inventory'), {
    description: 'Only an Impinj xArray can locate tags. It then sends positions in place of reads.',
    options: { inventory: 'Read tags', location: 'Locate tags' },
  }),
  placementX: setting("Reader's x (metres)", metres),
  placementY: setting("Reader's y (metres)", metres),
  placementZ: setting('Height above the tags (metres)', z.number().min(0).max(655).default(3)),
  placementYaw: setting('Yaw (degrees)', z.number().min(-360).max(360).default(0), {
    description: 'Clockwise as seen from above, from facing along the y axis.',
  }),
  locationWindowSeconds: setting('Compute window (seconds)', fromOne.default(2), {
    description: 'The reader works out each position from the reads of this long.',
  }),
  locationUpdateSeconds: setting('Update interval (seconds)', fromOne.default(1), {
    description: "How often each tag's position is sent.",
  }),
});

const gpio = tab('GPIO', {
  gpiDebounceMs: setting('GPI debounce (ms)', z.int().min(0).max(60_000).default(0), {
    description: 'How long an input must hold its new state to count as changed.',
  }),
  gpo1Default: setting('GPO 1 starts high', off),
  gpo2Default: setting('GPO 2 starts high', off),
  gpo3Default: setting('GPO 3 starts high', off),
  gpo4Default: setting('GPO 4 starts high', off),
});

const connection = tab('Connection', {
  keepaliveSeconds: READER_SETTINGS.keepaliveSeconds,
  useTls: setting('Use TLS', off, {
    description: 'Readers take TLS on port 5085, so put that in the address.',
  }),
  tlsCaCertificate: certificateSetting(
    'CA certificate',
    "In PEM, if your own authority signed the reader's certificate.",
    z.string().max(20_000),
  ),
  tlsFingerprint: READER_SETTINGS.tlsFingerprint,
});

export const llrpSettings = rf
  .and(reports)
  .and(filtering)
  .and(tagAccess)
  .and(location)
  .and(gpio)
  .and(connection);
export type ReaderSettings = z.infer<typeof llrpSettings>;
