import { EventEmitter } from 'node:events';
import type { Duplex } from 'node:stream';
import { seconds } from '@/device-bridge/core/wording';
import { messageOf } from '@/model/errors';
import { networkFailure } from '@/model/network-faults';
import { MalformedLlrp } from './codec/cursor';
import { decodeMessage } from './codec/decode';
import { encodeMessage } from './codec/encode';
import { Framer } from './codec/frames';
import type {
  AnyMessage,
  Body,
  Message,
  MessageType,
  Parameter,
  RequestType,
  ResponseTo,
} from './codec/types';
import { refusalOf } from './status';
import type { Timeouts } from './timeouts';

const SILENT_PERIODS = 3;
const MAX_UNSENT_BYTES = 1024 * 1024;

const NOT_ADMITTED: Record<string, string> = {
  Failed_A_Client_Initiated_Connection_Already_Exists:
    'The reader is busy: another program is connected to it, and it takes one at a time.',
  Failed_A_Reader_Initiated_Connection_Already_Exists:
    'The reader is busy: it is set to call another program, and is connected to it.',
};

type Config = Message<'GET_READER_CONFIG_RESPONSE'>;

interface Pending {
  type: RequestType;
  resolve(response: AnyMessage): void;
  reject(error: Error): void;
  timer: NodeJS.Timeout;
}

interface LinkEvents {
  tags: [Parameter<'TagReportData'>[]];
  locations: [Parameter<'ImpinjExtendedTagInformation'>[]];
  event: [Parameter<'ReaderEventNotificationData'>];
  /** One message could not be decoded, though the next can be found. */
  skipped: [reason: string];
}

/** One LLRP connection: the greeting, requests and their responses, and the watch on the reader's silence. */
export class Link extends EventEmitter<LinkEvents> {
  private readonly ending = new AbortController();
  private readonly greeting = Promise.withResolvers<void>();
  private readonly framer = new Framer();
  private readonly pending = new Map<number, Pending>();
  /** Messages that have no response, though a reader may still object to them. */
  private readonly told = new Set<number>();
  private lastId = 0;
  private isGreeted = false;
  private silentPeriods = 0;
  private watchdog: NodeJS.Timeout;

  /** Aborts, with the reason, when the connection is over. */
  readonly ended = this.ending.signal;
  /** Nothing may be sent before this. */
  readonly greeted = this.greeting.promise;

  constructor(
    private readonly stream: Duplex,
    private readonly timeouts: Timeouts,
  ) {
    super();
    stream.on('data', (chunk: Buffer) => this.receive(chunk));
    stream.on('error', (error) => this.end(networkFailure('stay connected to the reader', error)));
    for (const event of ['end', 'close']) stream.on(event, () => this.end(this.hungUp()));
    this.watchdog = setTimeout(
      () =>
        this.end(
          new Error(
            `The reader took the connection, but sent no LLRP greeting in ${seconds(timeouts.answerMs)}. Check the port, whether it needs TLS, and that LLRP is turned on in the reader.`,
          ),
        ),
      timeouts.answerMs,
    );
  }

  /** Rejects with a `ReaderRefusal` if the reader says no. One that says nothing loses its connection. */
  request<Type extends RequestType>(type: Type, body: Body<Type>): Promise<Message<ResponseTo<Type>>> {
    return new Promise((resolve, reject) => {
      this.ended.throwIfAborted();
      const id = ++this.lastId;
      const frame = encodeMessage(type, id, body);
      const { answerMs } = this.timeouts;
      const timer = setTimeout(
        () => this.end(new Error(`The reader did not answer ${type} in ${seconds(answerMs)}.`)),
        answerMs,
      );
      this.pending.set(id, { type, resolve: resolve as Pending['resolve'], reject, timer });
      this.write(frame);
    });
  }

  readConfig(RequestedData: Body<'GET_READER_CONFIG'>['RequestedData']): Promise<Config> {
    return this.request('GET_READER_CONFIG', { AntennaID: 0, RequestedData, GPIPortNum: 0, GPOPortNum: 0 });
  }

  changeConfig(changes: Omit<Body<'SET_READER_CONFIG'>, 'ResetToFactoryDefault'>): Promise<object> {
    return this.request('SET_READER_CONFIG', { ResetToFactoryDefault: false, ...changes });
  }

  tell<Type extends MessageType>(type: Type, body: Body<Type>): void {
    this.told.add(++this.lastId);
    this.write(encodeMessage(type, this.lastId, body));
  }

  /** Counts ticks and not time, so that a pause of our own is not taken for the reader's silence. */
  watch(periodMs: number): void {
    if (this.ended.aborted) return;
    clearTimeout(this.watchdog);
    this.silentPeriods = 0;
    this.watchdog = setInterval(() => {
      this.silentPeriods += 1;
      if (this.silentPeriods > SILENT_PERIODS)
        this.end(
          new Error(
            `The reader has sent nothing for ${seconds(SILENT_PERIODS * periodMs)}, not even a keepalive.`,
          ),
        );
      else if (this.silentPeriods === SILENT_PERIODS) this.prod();
    }, periodMs);
  }

  end(cause: unknown): void {
    if (this.ended.aborted) return;
    const reason = cause instanceof Error ? cause : new Error(messageOf(cause));
    clearTimeout(this.watchdog);
    this.ending.abort(reason);
    this.greeting.reject(reason);
    for (const id of this.pending.keys()) this.take(id)?.reject(reason);
    this.stream.destroy();
  }

  /** Some readers send no keepalives. Any answer to this, even a refusal, is a sign of life. */
  private prod(): void {
    this.readConfig('KeepaliveSpec').catch(() => {});
  }

  private hungUp(): Error {
    if (!this.isGreeted)
      return new Error(
        'The reader closed the connection without an LLRP greeting. Check the port, and whether it needs TLS.',
      );
    return new Error(
      `The reader closed the connection${this.framer.progress ? ' in the middle of a message' : ''}.`,
    );
  }

  private write(frame: Buffer): void {
    if (this.ended.aborted) return;
    if (this.stream.writableLength > MAX_UNSENT_BYTES)
      this.end(new Error('The reader has stopped taking what is sent to it.'));
    else this.stream.write(frame);
  }

  private receive(chunk: Buffer): void {
    try {
      for (const frame of this.framer.push(chunk)) {
        if (this.ended.aborted) return;
        this.silentPeriods = 0;
        this.receiveFrame(frame);
      }
    } catch (error) {
      this.end(
        new Error(
          error instanceof MalformedLlrp
            ? `The reader sent something that is not LLRP: ${error.message}.`
            : messageOf(error),
        ),
      );
    }
  }

  private receiveFrame(frame: Buffer): void {
    try {
      this.dispatch(decodeMessage(frame));
    } catch (error) {
      if (!(error instanceof MalformedLlrp && this.isGreeted)) throw error;
      this.emit('skipped', error.message);
    }
  }

  private dispatch(message: AnyMessage): void {
    switch (message.type) {
      case 'RO_ACCESS_REPORT':
        if (message.TagReportData) this.emit('tags', message.TagReportData);
        if (message.ImpinjExtendedTagInformation)
          this.emit('locations', message.ImpinjExtendedTagInformation);
        break;
      case 'KEEPALIVE':
        this.write(encodeMessage('KEEPALIVE_ACK', message.id, {}));
        break;
      case 'READER_EVENT_NOTIFICATION':
        if (message.ReaderEventNotificationData) this.notice(message.ReaderEventNotificationData);
        break;
      default:
        if (!(message.type === 'ERROR_MESSAGE' && this.told.delete(message.id))) this.answer(message);
    }
  }

  private notice(data: Parameter<'ReaderEventNotificationData'>): void {
    const status = data.ConnectionAttemptEvent?.Status;
    if (data.ConnectionCloseEvent)
      this.end(new Error('The reader ended the connection, as it does when it restarts.'));
    else if (this.isGreeted) this.emit('event', data);
    else if (status === 'Success') {
      this.isGreeted = true;
      clearTimeout(this.watchdog);
      this.greeting.resolve();
    } else if (status !== undefined && status !== 'Another_Connection_Attempted')
      this.end(
        new Error(NOT_ADMITTED[status] ?? 'The reader turned the connection down, and gave no reason.'),
      );
  }

  private answer(message: AnyMessage): void {
    const isError = message.type === 'ERROR_MESSAGE';
    const fitting = [...this.pending]
      .filter(([, { type }]) => isError || message.type === `${type}_RESPONSE`)
      .map(([id]) => id);
    // A reader that could not make sense of a request may not echo its id, and then means the oldest.
    const request = this.take(fitting.includes(message.id) ? message.id : fitting[0]);
    const status = 'LLRPStatus' in message ? message.LLRPStatus : undefined;
    if (isError || (status && status.StatusCode !== 'M_Success'))
      request?.reject(refusalOf(request.type, status));
    else request?.resolve(message);
  }

  private take(id = 0): Pending | undefined {
    const request = this.pending.get(id);
    clearTimeout(request?.timer);
    this.pending.delete(id);
    return request;
  }
}
