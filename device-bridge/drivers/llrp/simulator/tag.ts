import type { Point } from '@/lib/geometry';
import { hexOf } from '../codec/cursor';
import type { MemoryBank } from '../definition/settings';
import { MEMORY_BANKS } from '../definition/settings';

export interface TagOptions {
  epc: string;
  /** The antenna or antennas that can see it. The first by default. */
  antenna?: number | number[];
  /** For an xArray, in metres from it, with y the way that it faces. By default, somewhere near its antenna. */
  position?: Point;
  rssi?: number;
  /** With less transmit power it is not seen. */
  minPowerDbm?: number;
  tid?: string;
  user?: string;
  accessPassword?: string;
  /** Banks that only the access password can write to. */
  locked?: MemoryBank[];
}

const EPC_ROOM_BYTES = 32;
const USER_BYTES = 64;
const SESSION_1_PERSISTENCE_MS = 1_000;

function bitAt(bytes: Buffer, at: number): number {
  return (bytes.readUInt8(at >> 3) >> (7 - (at & 7))) & 1;
}

/** CRC-16/GENIBUS, as Gen2 has it. */
function checksum(bytes: Buffer): number {
  let crc = 0xffff;
  for (let at = 0; at < bytes.length * 8; at++)
    crc = ((crc << 1) & 0xffff) ^ ((crc >> 15) ^ bitAt(bytes, at) ? 0x1021 : 0);
  return crc ^ 0xffff;
}

function filled(hex: string, size: number): Buffer {
  return Buffer.from(hex.padEnd(size * 2, '0'), 'hex');
}

/** A Gen2 tag: four banks of memory, and a flag for each session that says whether it has been counted. */
export class Tag {
  readonly banks: [reserved: Buffer, epc: Buffer, tid: Buffer, user: Buffer];
  readonly locked: Set<number>;
  readonly minPowerDbm: number;
  readonly rssi: number | undefined;
  readonly position: Point | undefined;
  epc = '';
  antennas: number[];
  /** By session, until when the flag is B. */
  private readonly countedUntil = [0, 0, 0, 0];

  constructor({
    epc,
    antenna = 1,
    position,
    rssi,
    minPowerDbm = 0,
    tid,
    user = '',
    accessPassword = '',
    locked = [],
  }: TagOptions) {
    if (!/^([\da-f]{4})+$/i.test(epc))
      throw new Error(`${epc} is not an EPC: it must be hex, four digits to a word.`);
    const pc = ((epc.length / 4) << 11).toString(16).padStart(4, '0');
    this.banks = [
      filled(`00000000${accessPassword}`, 8),
      filled(`0000${pc}${epc}`, 4 + EPC_ROOM_BYTES),
      Buffer.from(tid ?? `E28011702000${epc.slice(-12).padStart(12, '0')}`, 'hex'),
      filled(user, USER_BYTES),
    ];
    this.locked = new Set(locked.map((bank) => MEMORY_BANKS.indexOf(bank)));
    this.antennas = [antenna].flat();
    this.position = position;
    this.rssi = rssi;
    this.minPowerDbm = minPowerDbm;
    this.refreshEpc();
  }

  get killPassword(): number {
    return this.banks[0].readUInt32BE(0);
  }

  get accessPassword(): number {
    return this.banks[0].readUInt32BE(4);
  }

  get crc(): number {
    return this.banks[1].readUInt16BE(0);
  }

  get pc(): number {
    return this.banks[1].readUInt16BE(2);
  }

  /** Nothing, if that reaches past the end. A count of 0 is the rest of the bank. */
  words(bank: number, offset: number, count: number): Buffer | undefined {
    const bytes = this.banks[bank] ?? Buffer.alloc(0);
    const end = count === 0 ? bytes.length : (offset + count) * 2;
    return offset * 2 < end && end <= bytes.length ? bytes.subarray(offset * 2, end) : undefined;
  }

  /** After a write to the EPC bank. */
  refreshEpc(): void {
    const sent = this.banks[1].subarray(2, 4 + (this.pc >> 11) * 2);
    this.banks[1].writeUInt16BE(checksum(sent));
    this.epc = hexOf(sent, 2);
  }

  holds(bank: number, pointer: number, bitCount: number, data: Buffer, mask?: Buffer): boolean {
    const bytes = this.banks[bank] ?? Buffer.alloc(0);
    if (pointer + bitCount > bytes.length * 8) return false;
    for (let at = 0; at < bitCount; at++)
      if ((!mask || bitAt(mask, at)) && bitAt(bytes, pointer + at) !== bitAt(data, at)) return false;
    return true;
  }

  isCounted(session: number, now: number): boolean {
    return now < (this.countedUntil[session] ?? 0);
  }

  /** Session 0 forgets at once, and session 1 soon, unless TagFocus holds it. */
  flip(session: number, now: number, isHeld: boolean): void {
    const persistence = isHeld ? undefined : [0, SESSION_1_PERSISTENCE_MS][session];
    this.countedUntil[session] = this.isCounted(session, now)
      ? 0
      : now + (persistence ?? Number.POSITIVE_INFINITY);
  }

  losePower(): void {
    this.countedUntil.fill(0);
  }
}
