import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { generate, type IPublishPacket, type Packet, parser } from 'mqtt-packet';
import { messageOf } from '@/model/errors';

export type Publication = IPublishPacket & { payload: Buffer };

export interface Receiver {
  /** Comes before any message. */
  onSession?(isResumed: boolean): void;
  /** One of QoS 1 or 2 is acknowledged when this resolves. A rejection ends the connection, so that it comes again. */
  onMessage(message: Publication): Promise<void> | void;
  /** The broker may now give this packet id to another message. */
  onFreed?(packetId: number): void;
}

/** The fault is ours, and not the broker's. */
export class NotStored extends Error {}

// A broker's own limit counts messages, whatever their size. Past this, the socket is not read.
const MAX_UNACKNOWLEDGED_BYTES = 16 * 1024 * 1024;

/**
 * Stands between the socket and the MQTT library, and takes the incoming messages out of its way. The library reads
 * nothing while an acknowledgement is put off, not even the answer to its ping, and so would allow one commit for
 * each message. It also confirms one of QoS 2 before it hands it over.
 */
export class Inbound extends Duplex {
  /** Acknowledgements must leave in the order in which their messages came. */
  private acknowledged: Promise<void> = Promise.resolve();
  private unacknowledgedBytes = 0;
  private isClosing = false;

  constructor(
    private readonly broker: Socket,
    private readonly format: { protocolVersion: number },
    private readonly receiver: Receiver,
  ) {
    super();
    const packets = parser(format)
      .on('packet', (packet) => this.receive(packet))
      .on('error', (error) => this.destroy(error));
    broker
      .on('close', () => this.push(null))
      .on('data', (chunk: Buffer) => {
        try {
          packets.parse(chunk);
        } catch (error) {
          this.destroy(error as Error);
        }
      });
    // Only once the library has read the broker's last words, which may say why.
    this.on('end', () => setImmediate(() => this.destroy()));
  }

  /** Leaves further messages with the broker, and resolves when those that were taken are acknowledged. */
  drain(): Promise<void> {
    this.isClosing = true;
    return this.acknowledged;
  }

  override _read(): void {}

  override _writev(chunks: { chunk: Buffer }[], done: () => void): void {
    // The socket reports its own faults.
    this.broker.write(Buffer.concat(chunks.map(({ chunk }) => chunk)), () => done());
  }

  override _final(done: () => void): void {
    this.broker.end(done);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.broker.destroy();
    done(error);
  }

  private receive(packet: Packet): void {
    if (packet.cmd === 'publish') this.handOver(packet as Publication);
    else if (packet.cmd === 'pubrel') this.answer('pubcomp', packet.messageId);
    else {
      if (packet.cmd === 'connack' && !(packet.reasonCode ?? packet.returnCode))
        this.receiver.onSession?.(packet.sessionPresent);
      this.push(generate(packet, this.format));
    }
  }

  private handOver(message: Publication): void {
    const { qos, messageId, length = 0 } = message;
    if (qos === 0) return void this.receiver.onMessage(message);
    if (this.isClosing) return;
    const taken = this.receiver.onMessage(message);
    this.unacknowledgedBytes += length;
    if (this.unacknowledgedBytes > MAX_UNACKNOWLEDGED_BYTES) this.broker.pause();
    this.acknowledged = Promise.all([taken, this.acknowledged]).then(
      () => {
        this.answer(qos === 1 ? 'puback' : 'pubrec', messageId);
        this.unacknowledgedBytes -= length;
        if (this.unacknowledgedBytes <= MAX_UNACKNOWLEDGED_BYTES) this.broker.resume();
      },
      (error: unknown) =>
        void this.destroy(new NotStored(`A message was left with the broker. ${messageOf(error)}`)),
    );
  }

  private answer(cmd: 'puback' | 'pubrec' | 'pubcomp', messageId = 0): void {
    if (!this.writable || !this.broker.writable) return;
    this.write(generate({ cmd, messageId, reasonCode: 0 }, this.format));
    if (cmd !== 'pubrec') this.receiver.onFreed?.(messageId);
  }
}
