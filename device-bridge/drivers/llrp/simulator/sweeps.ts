import { portsUpTo } from '@/device-bridge/core/rfid/ports';
import type { Parameter } from '../codec/types';
import { centiDbmAt, type Hardware, highestPowerIndex } from './hardware';
import { checkRange, Rejection, required } from './rejection';
import type { Tag } from './tag';

/** One antenna's turn, with all that decides which tags answer. */
export interface Sweep {
  antenna: number;
  inventoryId: number;
  powerDbm: number;
  channels: number[];
  mode: number | undefined;
  session: number;
  population: number | undefined;
  /** Which tags are asked: those not yet counted, those counted, or both. */
  target: 'A' | 'B' | 'both';
  isTagFocus: boolean;
  filters: { bank: number; pointer: number; bitCount: number; data: Buffer; action: string }[];
}

type Configuration = Parameter<'AntennaConfiguration'>;

const IMPINJ_TARGETS: Record<number, Sweep['target']> = { 1: 'A', 3: 'A', 5: 'B' };
const TAG_FOCUS = 3;

function targetOf(
  command: Parameter<'C1G2InventoryCommand'> | undefined,
  { make, isStateAware }: Hardware,
): Sweep['target'] {
  const searchMode = command?.ImpinjInventorySearchMode?.InventorySearchMode;
  if (make !== 'impinj' && searchMode !== undefined)
    throw new Rejection('unknown custom parameter', 'M_UnknownParameter');
  if (command?.TagInventoryStateAware && !isStateAware)
    throw new Rejection('state-aware singulation is not supported');
  if (make === 'impinj') return IMPINJ_TARGETS[searchMode ?? 0] ?? 'both';
  return command?.C1G2SingulationControl?.C1G2TagInventoryStateAwareSingulationAction?.I === 'State_B'
    ? 'B'
    : 'A';
}

function channelsOf(
  { RFTransmitter: transmitter, C1G2InventoryCommand: command }: Partial<Configuration>,
  hardware: Hardware,
): number[] {
  const { hops, hopTableId, frequenciesKhz } = hardware;
  if (hops) {
    checkRange('HopTableID', transmitter?.HopTableID ?? hopTableId, hopTableId, hopTableId);
    return portsUpTo(frequenciesKhz.length);
  }
  const listed = command?.ImpinjFixedFrequencyList?.ChannelList ?? [];
  const channels = listed.length > 0 ? listed : [transmitter?.ChannelIndex ?? 1];
  for (const channel of channels) checkRange('ChannelIndex', channel, 1, frequenciesKhz.length);
  return channels;
}

function sweepOf(
  antenna: number,
  inventoryId: number,
  configuration: Partial<Configuration>,
  hardware: Hardware,
): Sweep {
  const { RFTransmitter: transmitter, C1G2InventoryCommand: command } = configuration;
  const power = transmitter?.TransmitPower ?? highestPowerIndex(hardware);
  const mode = command?.C1G2RFControl?.ModeIndex;
  checkRange('AntennaID', antenna, 1, hardware.antennas);
  checkRange('TransmitPower', power, hardware.power.firstIndex, highestPowerIndex(hardware));
  if (mode !== undefined && !hardware.modes.includes(mode))
    throw new Rejection(`invalid ModeIndex (${mode})`, 'A_Invalid');
  return {
    antenna,
    inventoryId,
    powerDbm: centiDbmAt(hardware, power) / 100,
    channels: channelsOf(configuration, hardware),
    mode,
    session: command?.C1G2SingulationControl?.Session ?? 1,
    population: command?.C1G2SingulationControl?.TagPopulation,
    target: targetOf(command, hardware),
    isTagFocus: command?.ImpinjInventorySearchMode?.InventorySearchMode === TAG_FOCUS,
    filters: (command?.C1G2Filter ?? []).map((filter) => {
      const { MB, Pointer, MaskBitCount, TagMask } = required(
        'C1G2TagInventoryMask',
        filter.C1G2TagInventoryMask,
      );
      const action = String(filter.C1G2TagInventoryStateUnawareFilterAction?.Action ?? 'Select_Unselect');
      return {
        bank: MB,
        pointer: Pointer,
        bitCount: MaskBitCount,
        data: Buffer.from(TagMask, 'hex'),
        action,
      };
    }),
  };
}

/** Rejects what the hardware lacks. `defaults` are those of the reader's configuration, the latest last. */
export function sweepsOf(spec: Parameter<'ROSpec'>, defaults: Configuration[], hardware: Hardware): Sweep[] {
  return required('AISpec', spec.AISpec).flatMap(
    ({ AntennaIDs, AISpecStopTrigger, InventoryParameterSpec }) => {
      if (AISpecStopTrigger?.AISpecStopTriggerType === 'Tag_Observation' && !hardware.hasTagObservation)
        throw new Rejection('unsupported StopTrigger 3');
      const antennas = AntennaIDs.includes(0) ? portsUpTo(hardware.antennas) : AntennaIDs;
      return required('InventoryParameterSpec', InventoryParameterSpec).flatMap(
        ({ InventoryParameterSpecID, AntennaConfiguration = [] }) =>
          antennas.map((antenna) => {
            const layers = [...defaults, ...AntennaConfiguration].filter(
              ({ AntennaID }) => AntennaID === 0 || AntennaID === antenna,
            );
            return sweepOf(antenna, InventoryParameterSpecID, Object.assign({}, ...layers), hardware);
          }),
      );
    },
  );
}

/** An action's name says what becomes of a tag that matches, and then of one that does not. */
function isSelected(tag: Tag, { filters }: Sweep): boolean {
  let selected = filters[0]?.action.includes('Unselect') ?? true;
  for (const { bank, pointer, bitCount, data, action } of filters) {
    const effect = action.split('_')[tag.holds(bank, pointer, bitCount, data) ? 0 : 1];
    if (effect !== 'DoNothing') selected = effect === 'Select';
  }
  return selected;
}

export function answers(tag: Tag, sweep: Sweep, now: number): boolean {
  return (
    tag.antennas.includes(sweep.antenna) &&
    sweep.powerDbm >= tag.minPowerDbm &&
    (sweep.target === 'both' || tag.isCounted(sweep.session, now) === (sweep.target === 'B')) &&
    isSelected(tag, sweep)
  );
}
