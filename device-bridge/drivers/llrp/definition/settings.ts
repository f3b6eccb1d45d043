import type { SettingField, SettingsSchema } from '@/model/devices/settings-schema';

export const SESSIONS = ['S0', 'S1', 'S2', 'S3'] as const;
export const MEMORY_BANKS = ['reserved', 'epc', 'tid', 'user'] as const;
export const ACCESS_PASSWORD = /^([0-9A-Fa-f]{8})?$/;
export const OUTPUTS_WITH_A_DEFAULT = [1, 2, 3, 4] as const;

export const SEARCH_MODES = {
  'reader-selected': 'Chosen by the reader',
  'dual-target': 'Dual target',
  'dual-target-reset': 'Dual target with reset',
  'single-target': 'Single target',
  'single-target-reset': 'Single target with reset',
  'tag-focus': 'TagFocus',
} as const;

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

const HEX = { type: 'text', default: '', maxLength: 124, pattern: '^[0-9A-Fa-f]*$' } as const;
const WHOLE = { type: 'number', step: 1 } as const;
const SECONDS = { ...WHOLE, min: 1, max: 65_535 } as const;
const METRES = { type: 'number', min: -10_000, max: 10_000, default: 0 } as const;

function optionsOf(labels: Record<string, string>): { value: string; label: string }[] {
  return Object.entries(labels).map(([value, label]) => ({ value, label }));
}

const rf: SettingField[] = [
  {
    type: 'slider',
    key: 'transmitPower',
    label: 'Transmit power (dBm)',
    min: 10,
    max: 33,
    step: 0.25,
    default: 25,
  },
  {
    type: 'select',
    key: 'session',
    label: 'Session',
    description:
      'With a single target, a tag that was read keeps quiet: briefly in session 1, and in 2 and 3 until it has left.',
    options: SESSIONS.map((value, number) => ({ value, label: `Session ${number}` })),
    default: 'S1',
  },
  {
    type: 'select',
    key: 'searchMode',
    label: 'Search mode',
    description: 'Dual target reads tags again and again. Single target suits counting many at once.',
    options: optionsOf(SEARCH_MODES),
    default: 'reader-selected',
  },
  {
    type: 'checkbox-group',
    key: 'enabledAntennas',
    label: 'Enabled antennas',
    description: 'With none ticked, the reader uses all that it has.',
    options: Array.from({ length: 8 }, (_, at) => ({ value: `${at + 1}`, label: `Antenna ${at + 1}` })),
    default: [],
  },
  {
    type: 'text',
    key: 'antennaSequence',
    label: 'Antenna sequence',
    description: 'Replaces the ticks above, to give an order or to name antennas beyond the eighth.',
    placeholder: '38, 52, 46',
    default: '',
    maxLength: 500,
    pattern: '^[0-9, ]*$',
  },
  {
    ...WHOLE,
    key: 'readerMode',
    label: 'Reader mode',
    description: 'The number of one of the modes that the reader lists, such as 1002.',
    placeholder: "The reader's own",
    min: 0,
    max: 65_535,
  },
  {
    ...WHOLE,
    key: 'channelIndex',
    label: 'Channel',
    description: 'For regions with fixed frequencies, such as Europe.',
    placeholder: 'The first',
    min: 1,
    max: 65_535,
  },
  {
    type: 'text',
    key: 'txFrequenciesInMhz',
    label: 'Frequencies (MHz)',
    description: 'In place of a channel. Only Impinj readers take more than one.',
    placeholder: '865.7, 866.9',
    default: '',
    maxLength: 500,
    pattern: '^[0-9., ]*$',
  },
];

const reports: SettingField[] = [
  {
    type: 'toggle',
    key: 'autoStart',
    label: 'Read from the start',
    description: 'When this is off, the reader waits for the Start reading action.',
    default: true,
  },
  {
    type: 'checkbox-group',
    key: 'tagEvents',
    label: 'Events to send',
    options: optionsOf({
      tagread: 'Tag read: each read, at once',
      tagreads: 'Tag reads: a batch for each interval',
    }),
    default: ['tagread', 'tagreads'],
    minSelected: 1,
  },
  {
    ...WHOLE,
    key: 'reportIntervalMs',
    label: 'Report interval (ms)',
    description: 'How long reads are gathered into one batch.',
    min: 10,
    max: 600_000,
    default: 500,
  },
  {
    type: 'toggle',
    key: 'includeTid',
    label: 'Include TID',
    description: 'Reading it makes each read slower.',
    default: false,
  },
  {
    ...WHOLE,
    key: 'tidWords',
    label: 'TID length (16-bit words)',
    description: 'A tag whose TID is shorter is reported without one.',
    min: 2,
    max: 32,
    default: 6,
  },
  { type: 'toggle', key: 'includeRssi', label: 'Include RSSI', default: true },
  { type: 'toggle', key: 'includeAntenna', label: 'Include antenna', default: true },
  {
    ...WHOLE,
    key: 'tagPopulation',
    label: 'Tag population',
    description: 'About how many tags are in view at once.',
    min: 1,
    max: 65_535,
    default: 32,
  },
];

const filtering: SettingField[] = [
  {
    type: 'toggle',
    key: 'enableFiltering',
    label: 'Enable filtering',
    description: 'Nothing on this tab applies without it.',
    default: false,
  },
  {
    ...HEX,
    key: 'epcFilterMask',
    label: 'EPC filter mask',
    description: 'Which bits to compare, from the start of the EPC. When empty, all those of the value.',
    placeholder: 'FF',
  },
  {
    ...HEX,
    key: 'epcFilterValue',
    label: 'EPC filter value',
    description: 'What those bits must be.',
    placeholder: '30',
  },
  {
    type: 'slider',
    key: 'rssiThreshold',
    label: 'RSSI threshold (dBm)',
    min: -100,
    max: 0,
    step: 1,
    default: -100,
  },
  {
    ...HEX,
    key: 'memoryFilterMask',
    label: 'Memory filter',
    description: 'The reader asks only for tags that hold this hex value at the place below.',
    placeholder: 'E280',
  },
  {
    type: 'select',
    key: 'memoryFilterBank',
    label: 'Memory filter bank',
    options: optionsOf({ epc: 'EPC', tid: 'TID', user: 'User' }),
    default: 'epc',
  },
  {
    ...WHOLE,
    key: 'memoryFilterPointer',
    label: 'Memory filter offset (bits)',
    description: 'In its bank, the EPC starts at bit 32.',
    min: 0,
    max: 65_535,
    default: 32,
  },
];

const location: SettingField[] = [
  {
    type: 'select',
    key: 'operation',
    label: 'Operation',
    description: 'Only an Impinj xArray can locate tags. It then sends positions in place of reads.',
    options: optionsOf({ inventory: 'Read tags', location: 'Locate tags' }),
    default: 'inventory',
  },
  { ...METRES, key: 'placementX', label: "Reader's x (metres)" },
  { ...METRES, key: 'placementY', label: "Reader's y (metres)" },
  { ...METRES, key: 'placementZ', label: 'Height above the tags (metres)', min: 0, max: 655, default: 3 },
  {
    type: 'number',
    key: 'placementYaw',
    label: 'Yaw (degrees)',
    description: 'Clockwise as seen from above, from facing along the y axis.',
    min: -360,
    max: 360,
    default: 0,
  },
  {
    ...SECONDS,
    key: 'locationWindowSeconds',
    label: 'Compute window (seconds)',
    description: 'The reader works out each position from the reads of this long.',
    default: 2,
  },
  {
    ...SECONDS,
    key: 'locationUpdateSeconds',
    label: 'Update interval (seconds)',
    description: "How often each tag's position is sent.",
    default: 1,
  },
];

const gpio: SettingField[] = [
  {
    ...WHOLE,
    key: 'gpiDebounceMs',
    label: 'GPI debounce (ms)',
    description: 'How long an input must hold its new state to count as changed.',
    min: 0,
    max: 60_000,
    default: 0,
  },
  ...OUTPUTS_WITH_A_DEFAULT.map(
    (pin): SettingField => ({
      type: 'toggle',
      key: `gpo${pin}Default`,
      label: `GPO ${pin} starts high`,
      default: false,
    }),
  ),
];

const tagAccess: SettingField[] = [
  {
    type: 'password',
    key: 'accessPassword',
    label: "Tags' access password",
    description: 'Eight hex digits. Actions on tags use it unless they give their own.',
    minLength: 8,
    maxLength: 8,
  },
];

const connection: SettingField[] = [
  {
    ...WHOLE,
    key: 'keepaliveSeconds',
    label: 'Keepalive (seconds)',
    description: 'A reader that is silent for three of these counts as lost.',
    min: 1,
    max: 300,
    default: 5,
  },
  {
    type: 'toggle',
    key: 'useTls',
    label: 'Use TLS',
    description: 'Readers take TLS on port 5085, so put that in the address.',
    default: false,
  },
  {
    type: 'textarea',
    key: 'tlsCaCertificate',
    label: 'CA certificate',
    description: "In PEM, if your own authority signed the reader's certificate.",
    placeholder: '-----BEGIN CERTIFICATE-----',
    rows: 4,
    maxLength: 20_000,
    default: '',
  },
  {
    type: 'text',
    key: 'tlsFingerprint',
    label: 'Pinned certificate (SHA-256)',
    description: 'Trusts this one certificate, whoever signed it and whatever name it bears.',
    default: '',
    pattern: '^(([0-9A-Fa-f]{2}[: ]?){32})?$',
  },
];

export const llrpReaderSettings: SettingsSchema = {
  tabs: [
    { label: 'RF', elements: rf },
    { label: 'Tag Reports', elements: reports },
    { label: 'Filtering', elements: filtering },
    { label: 'Tag Access', elements: tagAccess },
    { label: 'Location', elements: location },
    { label: 'GPIO', elements: gpio },
    { label: 'Connection', elements: connection },
  ],
};
