import { checkPort } from '@/device-bridge/core/rfid/ports';
import type { Capabilities } from './capabilities';
import type { Parameter } from './codec/types';
import { type ReaderSettings, SEARCH_MODES } from './definition/settings';
import { numbersIn } from './settings';

/** The settings that depend on what a reader has, in its own numbers. */
export interface Radio {
  /** In order. Empty for all. */
  antennas: number[];
  transmitter: Parameter<'RFTransmitter'> | undefined;
  /** Channels to take turns, where there are several. */
  channels: number[];
}

export function checkAntennas(antennas: number[], capabilities: Capabilities): number[] {
  for (const antenna of antennas) checkPort('antenna', antenna, capabilities.antennas);
  return antennas;
}

/** A power between two of the reader's steps gets the lower, since the higher might break the law. */
function powerIndex(dbm: number, { powers }: Capabilities): number | undefined {
  const [weakest] = powers;
  const strongest = powers.at(-1);
  if (!weakest || !strongest) return undefined;
  if (dbm < weakest.dbm || dbm > strongest.dbm)
    throw new Error(
      `The reader has no transmit power of ${dbm} dBm: it has ${weakest.dbm} to ${strongest.dbm} dBm.`,
    );
  return powers.findLast((power) => power.dbm <= dbm)?.index;
}

function channelsOf(
  { channelIndex, txFrequenciesInMhz }: ReaderSettings,
  capabilities: Capabilities,
): number[] {
  const { hopTableId, frequenciesMhz, hasExtensions } = capabilities;
  const wanted = numbersIn(txFrequenciesInMhz);
  if (channelIndex === undefined && wanted.length === 0) return [];
  if (channelIndex !== undefined && wanted.length > 0)
    throw new Error('Give a channel or frequencies, but not both.');
  if (hopTableId !== undefined)
    throw new Error(
      'The reader hops between frequencies, as its region demands, so leave the channel and the frequencies empty.',
    );
  if (channelIndex !== undefined) {
    checkPort('channel', channelIndex, frequenciesMhz.length);
    return [channelIndex];
  }
  if (wanted.length > 1 && !hasExtensions)
    throw new Error('The reader takes one frequency: only Impinj readers take several.');
  return wanted.map((mhz) => {
    if (frequenciesMhz.includes(mhz)) return frequenciesMhz.indexOf(mhz) + 1;
    throw new Error(`The reader has no frequency of ${mhz} MHz: it has ${frequenciesMhz.join(', ')}.`);
  });
}

function checkModes(
  { readerMode, searchMode, session }: ReaderSettings,
  { modes, searchModes }: Capabilities,
): void {
  if (readerMode !== undefined && !modes.some(({ id }) => id === readerMode))
    throw new Error(
      `The reader has no reader mode ${readerMode}: it has ${modes.map(({ id, name }) => `${id} (${name})`).join(', ') || 'none'}.`,
    );
  if (!searchModes.includes(searchMode))
    throw new Error(
      `The reader has no search mode "${SEARCH_MODES[searchMode]}": it has ${searchModes.map((mode) => `"${SEARCH_MODES[mode]}"`).join(', ')}. Session 0 also reads tags again and again.`,
    );
  if (searchMode === 'tag-focus' && session !== 'S1')
    throw new Error('The search mode "TagFocus" works only in session 1.');
}

/** Refuses by name whatever the reader lacks. */
export function radioFor(settings: ReaderSettings, capabilities: Capabilities): Radio {
  checkModes(settings, capabilities);
  const sequence = numbersIn(settings.antennaSequence);
  const antennas =
    sequence.length > 0 ? sequence : settings.enabledAntennas.map(Number).sort((a, b) => a - b);
  const power = powerIndex(settings.transmitPower, capabilities);
  const channels = channelsOf(settings, capabilities);
  return {
    antennas: checkAntennas(antennas, capabilities),
    transmitter:
      power === undefined
        ? undefined
        : { HopTableID: capabilities.hopTableId ?? 0, ChannelIndex: channels[0] ?? 1, TransmitPower: power },
    channels: channels.length > 1 ? channels : [],
  };
}
