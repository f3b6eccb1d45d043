import { parametersOf } from '@/formats/content-disposition';
import { Refusal } from '@/model/errors';

const MAX_HEADERS_LENGTH = 8_192;
const MAX_DELIMITER_LENGTH = 256;
const [CR, LF] = [13, 10];

function malformed(reason: string): Refusal {
  return new Refusal('BAD_INPUT', `The body is not valid multipart data: ${reason}.`);
}

/**
 * Splits a multipart body as it arrives. The usual parsers refuse bare line feeds and a missing boundary, and decode
 * text themselves, which spoils most legacy charsets.
 */
export class PartReader {
  /** Between parts, it starts with the line feed before the content, with which a delimiter may begin. */
  private pending: Buffer = Buffer.alloc(0);
  private delimiter = Buffer.alloc(0);
  private newline = '\r\n';
  private count = 0;
  private isClosed = false;

  constructor(private readonly chunks: AsyncIterator<Buffer>) {}

  /** Reads up to the first part. Gives false for a body of no bytes at all. */
  async begin(contentType: string): Promise<boolean> {
    await this.fill(MAX_DELIMITER_LENGTH);
    if (this.pending.length === 0) return false;
    const hasByteOrderMark = this.pending.toString('hex', 0, 3) === 'efbbbf';
    this.pending = Buffer.concat([Buffer.of(LF), this.pending.subarray(hasByteOrderMark ? 3 : 0)]);
    // Senders that set the header by hand often leave the boundary out, but the body begins with it.
    const boundary =
      parametersOf(contentType).get('boundary') ||
      /^\s*--(\S{1,200})\r?\n/.exec(this.pending.toString('latin1', 0, MAX_DELIMITER_LENGTH))?.[1];
    if (!boundary) throw malformed('its Content-Type names no boundary');
    this.delimiter = Buffer.from(`\n--${boundary}`, 'latin1');
    for await (const _preamble of this.content());
    return true;
  }

  /** Those of the next part, with a character for each byte. The content of the part before must have been read. */
  async headers(): Promise<string | undefined> {
    if (this.isClosed) return undefined;
    this.count += 1;
    await this.fill(MAX_HEADERS_LENGTH);
    const start = this.pending.subarray(0, MAX_HEADERS_LENGTH);
    const length = start.indexOf(this.newline + this.newline);
    if (length < 0 && start.length < MAX_HEADERS_LENGTH && !start.includes(this.delimiter))
      throw this.cutShort();
    if (length < 0 || start.subarray(0, length).includes(this.delimiter))
      throw malformed(`part ${this.count} has no empty line after its headers`);
    this.pending = this.pending.subarray(length + 2 * this.newline.length - 1);
    return start.toString('latin1', 0, length);
  }

  async *content(): AsyncGenerator<Buffer> {
    let start = 1;
    let searchFrom = 0;
    for (;;) {
      const at = this.pending.indexOf(this.delimiter, searchFrom);
      const ending = at < 0 ? undefined : this.endingAfter(at);
      if (ending === null) {
        searchFrom = at + 1;
        continue;
      }
      const end = this.beforeReturn(at < 0 ? this.startOfDoubt() : at);
      if (end > start) yield this.pending.subarray(start, end);
      if (ending) {
        this.passDelimiter(at, ending);
        return;
      }
      this.pending = this.pending.subarray(end);
      [start, searchFrom] = [Math.max(start - end, 0), 0];
      if (!(await this.fill(this.pending.length + 1))) throw this.cutShort();
    }
  }

  /** Null if the boundary there only begins some longer text, and undefined if that cannot be told yet. */
  private endingAfter(at: number): string | null | undefined {
    const from = at + this.delimiter.length;
    const rest = this.pending.toString('latin1', from, from + MAX_DELIMITER_LENGTH);
    const [ending] = /^(--|[ \t]*\r?\n)/.exec(rest) ?? [];
    return ending ?? (rest.length < MAX_DELIMITER_LENGTH && /^(-|[ \t]*\r?)$/.test(rest) ? undefined : null);
  }

  /** Where a delimiter might start that has not wholly arrived. */
  private startOfDoubt(): number {
    const at = this.pending.indexOf(LF, Math.max(this.pending.length - this.delimiter.length, 0));
    return at < 0 ? this.pending.length : at;
  }

  private beforeReturn(at: number): number {
    return this.newline === '\r\n' && this.pending[at - 1] === CR ? at - 1 : at;
  }

  private passDelimiter(at: number, ending: string): void {
    if (this.count === 0) this.newline = ending.endsWith('\r\n') ? '\r\n' : '\n';
    this.isClosed = ending === '--';
    this.pending = this.pending.subarray(at + this.delimiter.length + ending.length);
  }

  private cutShort(): Refusal {
    return malformed(this.count === 0 ? 'its boundary is not in it' : 'it ends before its closing boundary');
  }

  /** Gives false if the body ends before that many bytes are pending. */
  private async fill(length: number): Promise<boolean> {
    while (this.pending.length < length) {
      const { done, value } = await this.chunks.next();
      if (done) return false;
      this.pending = this.pending.length === 0 ? value : Buffer.concat([this.pending, value]);
    }
    return true;
  }
}
