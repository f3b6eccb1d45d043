import type { Socket } from 'node:net';
import ModbusRTU from 'modbus-serial';
import { unlessAborted } from '@/lib/abort';
import { OneAtATime } from '@/lib/one-at-a-time';
import { Unanswered } from '@/model/devices/messages';
import { messageOf } from '@/model/errors';
import { networkFailure } from '@/model/network-faults';
import type { ModbusSettings } from './definition';

const EXCEPTIONS: Record<number, string> = {
  1: 'it does not support that function',
  2: 'it has no such address',
  3: 'it does not take that value or quantity',
  4: 'it failed while doing so',
  5: 'it needs more time to finish',
  6: 'it is busy',
  8: 'its memory failed a parity check',
  10: 'the gateway has no path to it',
  11: 'it did not answer the gateway',
};

// One unit behind a gateway may be silent while the others are well, so any answer starts the count again.
const SILENCES_UNTIL_LOST = 3;
const GARBAGE = 'The device sent something that is not Modbus TCP.';

export interface Request<Answer> {
  unitId: number;
  /** Such as "read holding register 7". */
  attempt: string;
  send(client: ModbusRTU): Promise<Answer>;
}

/** A connection that carries one request at a time, which is all that many devices can take. */
export class Line {
  private readonly client = new ModbusRTU();
  private readonly ending = new AbortController();
  readonly ended: AbortSignal = this.ending.signal;
  private readonly requests = new OneAtATime();
  private silences = 0;
  private idle: NodeJS.Timeout | undefined;

  constructor(
    private readonly socket: Socket,
    public settings: ModbusSettings,
  ) {}

  async open(): Promise<void> {
    const { socket, client } = this;
    socket.setNoDelay(true).setKeepAlive(true, 10_000);
    socket.on('error', (error) => this.end(networkFailure('talk to the device', error)));
    socket.on('close', () => this.end(new Error('The device closed the connection.')));
    await client.connectTCP('', { socket } as never);
    // The library throws from its listener on a malformed answer, which would end the bridge and all its devices.
    const listeners = socket.listeners('data');
    socket.removeAllListeners('data').on('data', (chunk) => {
      try {
        for (const listener of listeners) listener.call(socket, chunk);
      } catch {
        this.end(new Error(GARBAGE));
      }
    });
    this.keepAlive();
  }

  ask<Answer>(request: Request<Answer>, signal: AbortSignal): Promise<Answer> {
    // A write whose caller has given up must not happen later.
    return this.requests.run(() => this.exchange(request), signal);
  }

  keepAlive(): void {
    const { keepaliveSeconds, unitId } = this.settings;
    clearTimeout(this.idle);
    if (keepaliveSeconds === 0 || this.ended.aborted) return;
    const probe: Request<unknown> = {
      unitId,
      attempt: 'answer',
      send: (client) => client.readHoldingRegisters(0, 1),
    };
    this.idle = setTimeout(() => this.ask(probe, this.ended).catch(() => {}), keepaliveSeconds * 1_000);
  }

  end(reason: Error): void {
    this.ending.abort(reason);
    clearTimeout(this.idle);
    this.socket.destroy();
  }

  private async exchange<Answer>({ unitId, attempt, send }: Request<Answer>): Promise<Answer> {
    const { client, ended } = this;
    const { timeoutMs } = this.settings;
    ended.throwIfAborted();
    clearTimeout(this.idle);
    const late = AbortSignal.timeout(timeoutMs);
    client.setID(unitId);
    try {
      const answer = await unlessAborted(unlessAborted(send(client), late), ended);
      this.silences = 0;
      return answer;
    } catch (error) {
      ended.throwIfAborted();
      this.silences = late.aborted ? this.silences + 1 : 0;
      if (this.silences >= SILENCES_UNTIL_LOST) this.end(new Error('The device has stopped answering.'));
      if (late.aborted)
        throw new Unanswered(`Unit ${unitId} did not answer in ${timeoutMs} ms when asked to ${attempt}.`);
      const { modbusCode } = error as { modbusCode?: number };
      if (modbusCode === undefined)
        throw new Unanswered(`Unit ${unitId} gave a malformed answer: ${messageOf(error)}.`);
      const reason = EXCEPTIONS[modbusCode] ?? 'it gave a reason of its own';
      throw new Error(`Unit ${unitId} could not ${attempt}: ${reason} (exception ${modbusCode}).`);
    } finally {
      this.keepAlive();
    }
  }
}
