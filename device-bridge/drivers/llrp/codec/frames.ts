import { grouped, megabytes } from '@/model/limits';
import { hexOf, MalformedLlrp } from './cursor';

export const HEADER_BYTES = 10;
/** Room for a report of 100,000 tags. */
const MAX_MESSAGE_BYTES = 8 * 1024 * 1024;
/** 1 is LLRP 1.0.1. Later readers greet with 2, which is 1.1, or with 3, and frame their messages alike. */
const LATEST_VERSION = 3;
const BYTES_SHOWN = 12;

export function headerOf(frame: Buffer): { version: number; type: number; id: number } {
  const first = frame.readUInt16BE(0);
  return { version: first >> 10, type: first & 0x3ff, id: frame.readUInt32BE(6) };
}

function notAHeader(bytes: Buffer): MalformedLlrp {
  const start = bytes.subarray(0, BYTES_SHOWN);
  const asText = start.toString('latin1');
  const shown = /^[ -~\r\n]{4,}$/.test(asText)
    ? JSON.stringify(asText)
    : hexOf(start).replace(/..(?!$)/g, '$& ');
  return new MalformedLlrp(`no LLRP message starts with ${shown}`);
}

/** How long the message at the start of `bytes` is, or the header's length while that is incomplete. */
function lengthOf(bytes: Buffer): number {
  // Judged from the first byte, since a device that speaks something else may never send ten.
  const version = bytes.readUInt8(0) >> 2;
  if (version < 1 || version > LATEST_VERSION) throw notAHeader(bytes);
  if (bytes.length < HEADER_BYTES) return HEADER_BYTES;
  const length = bytes.readUInt32BE(2);
  if (length < HEADER_BYTES) throw notAHeader(bytes);
  if (length > MAX_MESSAGE_BYTES)
    throw new MalformedLlrp(
      `a message claims ${grouped(length)} bytes, and the limit is ${megabytes(MAX_MESSAGE_BYTES)}`,
    );
  return length;
}

/** Cuts a stream into whole messages. It holds at most one unfinished message. */
export class Framer {
  /** Has room for all of the unfinished message, or of its header, so that no byte is copied twice. */
  private unfinished: Buffer | undefined;
  private filled = 0;

  /** How much of an unfinished message has come, and how much must. */
  get progress(): { has: number; needs: number } | undefined {
    return this.unfinished && { has: this.filled, needs: this.unfinished.length };
  }

  /** Throws `MalformedLlrp`, after which the stream cannot be followed any further. */
  *push(chunk: Buffer): Generator<Buffer> {
    let rest = chunk;
    while (rest.length > 0) {
      let bytes = rest;
      if (this.unfinished) {
        const copied = rest.copy(this.unfinished, this.filled);
        this.filled += copied;
        rest = rest.subarray(copied);
        if (this.filled < this.unfinished.length) return;
        bytes = this.unfinished;
        this.unfinished = undefined;
      } else {
        bytes = rest.subarray(0, lengthOf(rest));
        rest = rest.subarray(bytes.length);
      }
      const length = lengthOf(bytes);
      if (bytes.length === length) yield bytes;
      else {
        this.unfinished = Buffer.allocUnsafe(length);
        this.filled = bytes.copy(this.unfinished);
      }
    }
  }
}
