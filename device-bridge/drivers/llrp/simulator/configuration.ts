import { portsUpTo } from '@/device-bridge/core/rfid/ports';
import { NOTIFICATION_EVENT_TYPE } from '../codec/enumerations';
import type { Body, Parameter } from '../codec/types';
import { REPORT_EACH_READ } from '../specs';
import { type Hardware, PINS } from './hardware';
import { checkRange } from './rejection';

type Response = Body<'GET_READER_CONFIG_RESPONSE'>;
export type EventType = Parameter<'EventNotificationState'>['EventType'];

/** What a client has set, and the state of the reader's ports. It outlives a connection. */
export class Configuration {
  readonly highInputs = new Set<number>();
  readonly highOutputs = new Set<number>();
  readonly unplugged = new Set<number>();
  readonly enabledInputs = new Set<number>();
  readonly events = new Set<EventType>();
  readonly antennas = new Map<number, Parameter<'AntennaConfiguration'>>();
  reportSpec = REPORT_EACH_READ;
  placement: Parameter<'ImpinjPlacementConfiguration'> | undefined;
  reportsLocations = false;
  keepaliveMs = 0;
  private holdsReports = false;

  constructor(
    private readonly hardware: Hardware,
    private readonly serial: number,
    private readonly onOutput: (pin: number, state: boolean) => void,
  ) {}

  set(request: Body<'SET_READER_CONFIG'>): void {
    const {
      GPOWriteData: outputs = [],
      GPIPortCurrentState: inputs = [],
      AntennaConfiguration: antennas = [],
      KeepaliveSpec: keepalive,
    } = request;
    for (const { GPOPortNumber } of outputs) checkRange('GPOPortNumber', GPOPortNumber, 1, PINS);
    for (const { GPIPortNum } of inputs) checkRange('GPIPortNum', GPIPortNum, 1, PINS);
    for (const { AntennaID } of antennas) checkRange('AntennaID', AntennaID, 0, this.hardware.antennas);

    if (request.ResetToFactoryDefault) this.reset();
    for (const { EventType, NotificationState } of request.ReaderEventNotificationSpec
      ?.EventNotificationState ?? [])
      include(this.events, EventType, NotificationState);
    for (const { GPIPortNum, Config } of inputs) include(this.enabledInputs, GPIPortNum, Config);
    for (const antenna of antennas) this.antennas.set(antenna.AntennaID, antenna);
    if (keepalive)
      this.keepaliveMs = keepalive.KeepaliveTriggerType === 'Periodic' ? keepalive.PeriodicTriggerValue : 0;
    this.placement = request.ImpinjPlacementConfiguration ?? this.placement;
    this.reportsLocations = request.ImpinjLocationReporting?.EnableUpdateReport ?? this.reportsLocations;
    this.reportSpec = request.ROReportSpec ?? this.reportSpec;
    this.holdsReports = request.EventsAndReports?.HoldEventsAndReportsUponReconnect ?? this.holdsReports;
    for (const { GPOPortNumber, GPOData } of outputs) {
      include(this.highOutputs, GPOPortNumber, GPOData);
      this.onOutput(GPOPortNumber, GPOData);
    }
  }

  get({ RequestedData }: Body<'GET_READER_CONFIG'>): Response {
    const all: Response = {
      // The first byte marks a locally administered address, which is no maker's.
      Identification: {
        IDType: 'MAC_Address',
        ReaderID: `02000000${(this.serial >>> 0).toString(16).padStart(8, '0')}`,
      },
      AntennaProperties: portsUpTo(this.hardware.antennas).map((AntennaID) => ({
        AntennaConnected: !this.unplugged.has(AntennaID),
        AntennaID,
        AntennaGain: 0,
      })),
      AntennaConfiguration: [...this.antennas.values()],
      ReaderEventNotificationSpec: {
        EventNotificationState: NOTIFICATION_EVENT_TYPE.map((EventType) => ({
          EventType,
          NotificationState: this.events.has(EventType),
        })),
      },
      ROReportSpec: this.reportSpec,
      AccessReportSpec: { AccessReportTrigger: 'Whenever_ROReport_Is_Generated' },
      KeepaliveSpec: {
        KeepaliveTriggerType: this.keepaliveMs ? 'Periodic' : 'Null',
        PeriodicTriggerValue: this.keepaliveMs,
      },
      GPIPortCurrentState: portsUpTo(PINS).map((pin) => ({
        GPIPortNum: pin,
        Config: this.enabledInputs.has(pin),
        State: this.highInputs.has(pin) ? 'High' : 'Low',
      })),
      GPOWriteData: portsUpTo(PINS).map((pin) => ({
        GPOPortNumber: pin,
        GPOData: this.highOutputs.has(pin),
      })),
      EventsAndReports: { HoldEventsAndReportsUponReconnect: this.holdsReports },
    };
    return Object.fromEntries(
      Object.entries(all).filter(([name]) => RequestedData === 'All' || RequestedData === name),
    );
  }

  private reset(): void {
    for (const each of [this.enabledInputs, this.events, this.antennas]) each.clear();
    this.reportSpec = REPORT_EACH_READ;
    this.placement = undefined;
    this.reportsLocations = false;
    this.keepaliveMs = 0;
    this.holdsReports = false;
  }
}

export function include<Item>(set: Set<Item>, item: Item, isIn: boolean): void {
  if (isIn) set.add(item);
  else set.delete(item);
}
