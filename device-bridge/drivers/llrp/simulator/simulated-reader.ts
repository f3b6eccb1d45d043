import { EventEmitter } from 'node:events';
import type { Duplex } from 'node:stream';
import { MalformedLlrp } from '../codec/cursor';
import { decodeMessage } from '../codec/decode';
import { encodeMessage } from '../codec/encode';
import { Framer } from '../codec/frames';
import type { AnyMessage, Body, MessageType, Parameter } from '../codec/types';
import { AccessSpecs } from './access-specs';
import { Configuration, type EventType, include } from './configuration';
import { Field } from './field';
import { hardwareOf } from './hardware';
import type { Make, Region } from './makes';
import type { ReaderParts } from './reader-parts';
import { Rejection } from './rejection';
import { microseconds } from './reports';
import { failure, respondTo } from './requests';
import { RoSpecSlot } from './ro-spec-slot';
import type { Sweep } from './sweeps';
import { Tag, type TagOptions } from './tag';

export interface ReaderOptions {
  antennas?: number;
  /** So many GS1 tags that travel from antenna to antenna, or these, which stay where they are put. */
  tags?: number | TagOptions[];
  /** Of all tags together. With 0, tags are read only by `sendRead`. */
  readsPerSecond?: number;
  /** How often one of the travelling tags moves on. With 0, never. */
  moveEveryMs?: number;
  seed?: number;
  make?: Make;
  region?: Region;
  /** It can locate tags. */
  xarray?: boolean;
}

interface ReaderEvents {
  /** On every write, even of the state that the pin has. */
  gpo: [pin: number, state: boolean];
  request: [message: AnyMessage];
}

const MAX_UNSENT_BYTES = 4 * 1024 * 1024;

/** An LLRP reader with tags around it. It serves one client at a time, over any stream. */
export class SimulatedReader extends EventEmitter<ReaderEvents> {
  private readonly around: ReaderParts;
  private readonly slot: RoSpecSlot;
  private readonly mover: NodeJS.Timeout | undefined;
  private client: Duplex | undefined;
  private keepalives: NodeJS.Timeout | undefined;
  private lastId = 0;
  private isStalled = false;
  /** The reports of an ROSpec that an earlier client left wait until the new one asks for them. */
  private isHolding = false;
  readsSent = 0;

  constructor(options: ReaderOptions = {}) {
    super();
    const { antennas = 4, tags = 12, readsPerSecond = 50, moveEveryMs = 1_000, seed = 1 } = options;
    const hardware = hardwareOf(options.make ?? 'impinj', options.region ?? 'fcc', antennas, options.xarray);
    const field = new Field(antennas, tags, seed);
    this.around = {
      hardware,
      field,
      readsPerSecond,
      configuration: new Configuration(hardware, seed, (pin, state) => this.emit('gpo', pin, state)),
      accessSpecs: new AccessSpecs(field),
      isHeard: () => this.isReading && (this.client?.writableLength ?? 0) < MAX_UNSENT_BYTES,
      report: (TagReportData, reads) => {
        if (this.send('RO_ACCESS_REPORT', { TagReportData })) this.readsSent += reads;
      },
      reportLocations: (reports) => {
        for (const report of this.around.isHeard() ? reports : [])
          this.send('RO_ACCESS_REPORT', { ImpinjExtendedTagInformation: [report] });
      },
    };
    this.slot = new RoSpecSlot(this.around, (ROSpecEvent) => {
      this.isHolding = false;
      this.notifyIfAsked('ROSpec_Event', { ROSpecEvent });
    });
    if (moveEveryMs > 0) this.mover = setInterval(() => field.step(), moveEveryMs).unref();
  }

  get isConnected(): boolean {
    return this.client !== undefined;
  }

  /** Whether a client has it reading, and would get the reads. */
  get isReading(): boolean {
    return this.isConnected && this.slot.scan !== undefined && !this.isHolding && !this.isStalled;
  }

  /** What the antennas are doing, in their order. */
  get sweeps(): Sweep[] {
    return this.slot.scan?.sweeps ?? [];
  }

  get epcs(): string[] {
    return this.around.field.tags.map(({ epc }) => epc);
  }

  placeTag(options: TagOptions): void {
    this.around.field.place(options);
  }

  moveTag(epc: string, antenna: number | number[]): void {
    this.around.field.move(epc, antenna);
  }

  removeTag(epc: string): void {
    this.around.field.remove(this.around.field.find(epc));
  }

  /** Hides the tags around it, until the function that it gives is called. */
  shield(): () => void {
    return this.around.field.shield();
  }

  /** A tag flits past, and is read once. False if it was not, as when the reader is not reading. */
  sendRead(options: TagOptions): boolean {
    return this.isReading && this.slot.scan?.read(new Tag(options)) === true;
  }

  setGpi(pin: number, state: boolean): void {
    const { highInputs, enabledInputs } = this.around.configuration;
    if (highInputs.has(pin) === state) return;
    include(highInputs, pin, state);
    if (!enabledInputs.has(pin)) return;
    this.notifyIfAsked('GPI_Event', { GPIEvent: { GPIPortNumber: pin, GPIEvent: state } });
    this.slot.inputChanged(pin, state);
  }

  gpo(pin: number): boolean {
    return this.around.configuration.highOutputs.has(pin);
  }

  setAntennaConnected(AntennaID: number, isConnected: boolean): void {
    include(this.around.configuration.unplugged, AntennaID, !isConnected);
    const EventType = isConnected ? 'Antenna_Connected' : 'Antenna_Disconnected';
    this.notifyIfAsked('Antenna_Event', { AntennaEvent: { EventType, AntennaID } });
  }

  /** Stops reading unasked, as a reader may after a fault. */
  abandonReading(): void {
    this.slot.stop(0);
  }

  dropConnection(): void {
    this.client?.destroy();
    this.release();
  }

  /** The present connection stays open, but nothing more is sent or answered on it. */
  stallConnection(): void {
    this.isStalled = this.isConnected;
  }

  serve(stream: Duplex): void {
    stream.on('error', () => stream.destroy());
    if (this.client) {
      this.turnAway(stream);
      return;
    }
    this.client = stream;
    this.isHolding = this.slot.scan !== undefined;
    const framer = new Framer();
    stream.on('data', (chunk: Buffer) => this.receive(stream, framer.push(chunk)));
    for (const event of ['end', 'close'])
      stream.on(event, () => stream === this.client && this.dropConnection());
    this.notify({ ConnectionAttemptEvent: { Status: 'Success' } });
    this.scheduleKeepalives();
  }

  switchOff(): void {
    clearInterval(this.mover);
    this.dropConnection();
    this.slot.delete(0);
  }

  private turnAway(stream: Duplex): void {
    const refusal = this.notification({
      ConnectionAttemptEvent: { Status: 'Failed_A_Client_Initiated_Connection_Already_Exists' },
    });
    stream.end(encodeMessage('READER_EVENT_NOTIFICATION', 0, refusal), () => stream.destroy());
    this.notify({ ConnectionAttemptEvent: { Status: 'Another_Connection_Attempted' } });
  }

  private release(): void {
    clearInterval(this.keepalives);
    this.client = undefined;
    this.isStalled = false;
  }

  private hangUp(): void {
    const { client } = this;
    this.release();
    client?.end(() => client.destroy());
  }

  private receive(stream: Duplex, frames: Iterable<Buffer>): void {
    if (stream !== this.client || this.isStalled) return;
    try {
      for (const frame of frames) if (stream === this.client) this.handle(decodeMessage(frame));
    } catch (error) {
      if (!(error instanceof MalformedLlrp)) throw error;
      this.send('ERROR_MESSAGE', failure('ERROR_MESSAGE', new Rejection(error.message)).body);
      this.hangUp();
    }
  }

  private handle(request: AnyMessage): void {
    this.emit('request', request);
    if (request.type === 'ENABLE_EVENTS_AND_REPORTS') this.isHolding = false;
    else if (request.type === 'GET_REPORT') this.slot.scan?.flush();
    else if (request.type !== 'KEEPALIVE_ACK' && request.type !== 'ERROR_MESSAGE') {
      const { keepaliveMs } = this.around.configuration;
      const { type, body } = respondTo(request, { ...this.around, slot: this.slot });
      this.send(type, body, request.id);
      if (keepaliveMs !== this.around.configuration.keepaliveMs) this.scheduleKeepalives();
      if (request.type === 'CLOSE_CONNECTION') this.hangUp();
    }
  }

  private scheduleKeepalives(): void {
    const { keepaliveMs } = this.around.configuration;
    clearInterval(this.keepalives);
    if (keepaliveMs > 0) this.keepalives = setInterval(() => this.send('KEEPALIVE', {}), keepaliveMs);
  }

  private notification(data: Parameter<'ReaderEventNotificationData'>): Body<'READER_EVENT_NOTIFICATION'> {
    const { hardware } = this.around;
    const time = {
      [hardware.hasClock ? 'UTCTimestamp' : 'Uptime']: { Microseconds: microseconds(hardware) },
    };
    return { ReaderEventNotificationData: { ...time, ...data } };
  }

  private notify(data: Parameter<'ReaderEventNotificationData'>): void {
    this.send('READER_EVENT_NOTIFICATION', this.notification(data));
  }

  private notifyIfAsked(type: EventType, data: Parameter<'ReaderEventNotificationData'>): void {
    if (this.around.configuration.events.has(type)) this.notify(data);
  }

  private send<Type extends MessageType>(
    type: Type,
    body: Body<Type>,
    id: number = ++this.lastId >>> 0,
  ): boolean {
    const { client } = this;
    if (!client || this.isStalled) return false;
    // The reports of one tick leave in one write.
    client.cork();
    client.write(encodeMessage(type, id, body));
    process.nextTick(() => client.uncork());
    return true;
  }
}
