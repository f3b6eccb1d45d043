import { portsUpTo } from '@/device-bridge/core/rfid/ports';
import { type Capabilities, capabilitiesOf, isImpinj } from './capabilities';
import type { Parameter } from './codec/types';
import type { Link } from './link';
import { unlessRefused } from './status';

// A bridge that is only busy keeps its reader.
const MIN_UNANSWERED = 3;
const MIN_SILENCE_SECONDS = 15;

// The steps of setting a reader up. Each is a request of its own, so that one that is refused spoils no other.

export async function askForCapabilities(link: Link): Promise<Capabilities> {
  const response = await link.request('GET_READER_CAPABILITIES', { RequestedData: 'All' });
  // Other makes may hang up on a message of Impinj's.
  const enabled =
    isImpinj(response) && (await unlessRefused(link.request('IMPINJ_ENABLE_EXTENSIONS', { Reserved: 0 })));
  return capabilitiesOf(response, Boolean(enabled));
}

/**
 * A reader serves one client, and a bridge whose machine loses power never says goodbye. Without this, the reader
 * would turn the next bridge away until TCP gave up, which takes many minutes.
 */
async function askToDropSilentClient(link: Link, periodSeconds: number): Promise<void> {
  const LinkDownThreshold = Math.max(MIN_UNANSWERED, Math.ceil(MIN_SILENCE_SECONDS / periodSeconds));
  const ImpinjLinkMonitorConfiguration = { LinkMonitorMode: 1, LinkDownThreshold };
  await unlessRefused(link.changeConfig({ ImpinjLinkMonitorConfiguration }));
}

export async function askForKeepalives(
  link: Link,
  { hasExtensions }: Capabilities,
  periodSeconds: number,
): Promise<void> {
  const periodMs = periodSeconds * 1_000;
  const KeepaliveSpec = { KeepaliveTriggerType: 'Periodic', PeriodicTriggerValue: periodMs } as const;
  await unlessRefused(link.changeConfig({ KeepaliveSpec }));
  link.watch(periodMs);
  if (hasExtensions) await askToDropSilentClient(link, periodSeconds);
}

export async function askForEvents(
  link: Link,
  capabilities: Capabilities,
  warn: (message: string) => void,
): Promise<void> {
  const { inputs, warnsOfFullBuffer, holdsReports } = capabilities;
  const types: Parameter<'EventNotificationState'>['EventType'][] = [
    'ROSpec_Event',
    'Reader_Exception_Event',
    'Antenna_Event',
  ];
  if (inputs > 0) types.push('GPI_Event');
  if (warnsOfFullBuffer) types.push('Report_Buffer_Fill_Warning');
  const accepted = await unlessRefused(
    link.changeConfig({
      ReaderEventNotificationSpec: {
        EventNotificationState: types.map((EventType) => ({ EventType, NotificationState: true })),
      },
      GPIPortCurrentState: portsUpTo(inputs).map((GPIPortNum) => ({
        GPIPortNum,
        Config: true,
        State: 'Low' as const,
      })),
      EventsAndReports: holdsReports ? { HoldEventsAndReportsUponReconnect: false } : undefined,
    }),
  );
  if (!accepted) warn('The reader refused to report on its inputs and antennas.');
  // A reader that an earlier client told to hold its reports is silent until it gets this.
  link.tell('ENABLE_EVENTS_AND_REPORTS', {});
}

interface ReaderState {
  readerId: string | undefined;
  inputs: [pin: number, isHigh: boolean][];
  unplugged: number[];
}

export async function readState(link: Link): Promise<ReaderState> {
  const config = await unlessRefused(link.readConfig('All'));
  return {
    readerId: config?.Identification?.ReaderID.slice(0, 64),
    inputs: (config?.GPIPortCurrentState ?? []).flatMap(({ GPIPortNum, State }) =>
      State === 'Unknown' ? [] : [[GPIPortNum, State === 'High']],
    ),
    unplugged: (config?.AntennaProperties ?? []).flatMap(({ AntennaID, AntennaConnected }) =>
      AntennaConnected ? [] : [AntennaID],
    ),
  };
}
