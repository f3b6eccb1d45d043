/** The bytes are not the LLRP that they should be. The message is a clause, for the caller to place in a sentence. */
export class MalformedLlrp extends Error {}

export function hexOf(bytes: Buffer, start = 0, end: number = bytes.length): string {
  return bytes.toString('hex', start, end).toUpperCase();
}

/** Reads forward through one message, and never past the end of the parameter that it is in. */
export class Cursor {
  /** How many bits of the byte before `at` are still unread. */
  private bitsLeft = 0;

  constructor(
    readonly bytes: Buffer,
    public at: number,
    readonly end: number,
    /** What is being read, for errors. */
    readonly subject: string,
  ) {}

  /** Steps over `count` bytes, and gives the offset of the first. */
  take(count: number): number {
    if (this.at + count > this.end) throw new MalformedLlrp(`${this.subject} is cut short`);
    this.bitsLeft = 0;
    this.at += count;
    return this.at - count;
  }

  hex(count: number): string {
    return hexOf(this.bytes, this.take(count), this.at);
  }

  /** No field of LLRP that is narrower than a byte crosses into the next. */
  bits(count: number): number {
    if (this.bitsLeft === 0) {
      this.take(1);
      this.bitsLeft = 8;
    }
    this.bitsLeft -= count;
    return (this.bytes.readUInt8(this.at - 1) >> this.bitsLeft) & ((1 << count) - 1);
  }
}

/** The counterpart of `Cursor`: a buffer that grows as it is written. */
export class Writer {
  private bytes = Buffer.allocUnsafe(128);
  private bitsLeft = 0;
  length = 0;

  private extend(count: number): number {
    if (this.length + count > this.bytes.length)
      this.bytes = Buffer.concat([this.bytes], 2 * (this.length + count));
    this.bitsLeft = 0;
    this.length += count;
    return this.length - count;
  }

  unsigned(value: number, size: number): void {
    this.overwrite(this.extend(size), value, size);
  }

  signed(value: number, size: number): void {
    const at = this.extend(size);
    this.bytes.writeIntBE(value, at, size);
  }

  raw(bytes: Buffer): void {
    const at = this.extend(bytes.length);
    bytes.copy(this.bytes, at);
  }

  bits(value: number, count: number): void {
    if (this.bitsLeft === 0) {
      this.unsigned(0, 1);
      this.bitsLeft = 8;
    }
    this.bitsLeft -= count;
    const at = this.length - 1;
    this.overwrite(at, this.bytes.readUInt8(at) | (value << this.bitsLeft), 1);
  }

  overwrite(at: number, value: number, size: number): void {
    this.bytes.writeUIntBE(value, at, size);
  }

  finish(): Buffer {
    return this.bytes.subarray(0, this.length);
  }
}
