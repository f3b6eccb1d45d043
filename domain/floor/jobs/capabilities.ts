import { z } from 'zod';
import { SEARCH_MODES } from '@/device-bridge/drivers/llrp/definition/settings';
import type { JsonObject } from '@/lib/json';
import { type Configuration, SEARCH_MODE_SETTINGS } from '@/model/places/configuration';

// A site's bridge sends these, and may be of another version.
const FACTS = z.object({
  make: z.string(),
  antennas: z.int().min(0).max(256),
  minPowerDbm: z.number().nullable(),
  maxPowerDbm: z.number().nullable(),
  hopping: z.boolean(),
  fixedFrequenciesMhz: z.array(z.number()),
  readerModes: z.array(z.object({ id: z.number(), name: z.string() })),
  searchModes: z.array(z.string()),
});

export type Capabilities = z.infer<typeof FACTS>;

export function capabilitiesIn(facts: JsonObject | null): Capabilities | undefined {
  return FACTS.safeParse(facts).data;
}

function* lackingAntennas(
  { antennas, disabledAntennas }: Configuration,
  has: Capabilities,
): Generator<string> {
  const beyond = [...new Set([...antennas, ...disabledAntennas])].filter((antenna) => antenna > has.antennas);
  if (beyond.length > 0) yield `It has no antenna ${beyond.join(' or ')}: it has ${has.antennas}.`;
  else if (disabledAntennas.length > 0 && new Set(disabledAntennas).size === has.antennas)
    yield 'All its antennas would be disabled.';
}

function* lackingChannels(
  { channelIndex, txFrequenciesInMhz }: Configuration,
  has: Capabilities,
): Generator<string> {
  if (channelIndex === null && txFrequenciesInMhz.length === 0) return;
  if (has.hopping) return yield 'It hops between frequencies, as its region demands, so it takes no channel.';
  const fixed = has.fixedFrequenciesMhz;
  if (channelIndex !== null && channelIndex > fixed.length)
    yield `It has no channel ${channelIndex}: it has ${fixed.length}.`;
  const unknown = txFrequenciesInMhz.filter((mhz) => !fixed.includes(mhz));
  if (unknown.length > 0)
    yield `It has no frequency of ${unknown.join(' or ')} MHz: it has ${fixed.join(', ')}.`;
  if (txFrequenciesInMhz.length > 1 && has.make !== 'Impinj')
    yield 'It takes one frequency: only Impinj readers take several.';
}

/** All that the configuration asks for and the reader lacks. The reader itself has the last word, when a job starts. */
export function* lacking(configuration: Configuration, has: Capabilities): Generator<string> {
  const { transmitPowerInDbm: dbm, readerMode, searchMode } = configuration;
  const { minPowerDbm: least, maxPowerDbm: most, readerModes } = has;
  yield* lackingAntennas(configuration, has);
  if (dbm !== null && least !== null && most !== null && (dbm < least || dbm > most))
    yield `It has no transmit power of ${dbm} dBm: it has ${least} to ${most} dBm.`;
  if (readerMode !== null && !readerModes.some(({ id }) => id === readerMode))
    yield `It has no reader mode ${readerMode}: it has ${readerModes.map(({ id, name }) => `${id} (${name})`).join(', ') || 'none'}.`;
  if (searchMode && !has.searchModes.includes(SEARCH_MODE_SETTINGS[searchMode]))
    yield `It has no search mode "${SEARCH_MODES[SEARCH_MODE_SETTINGS[searchMode]]}".`;
  yield* lackingChannels(configuration, has);
}
