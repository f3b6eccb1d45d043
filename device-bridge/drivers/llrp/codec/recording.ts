import { decodeText } from '@/formats/decode-text';
import { Refusal } from '@/model/errors';
import { grouped } from '@/model/limits';
import { MESSAGES } from './catalogue';
import { MalformedLlrp } from './cursor';
import { decodeMessage } from './decode';
import { Framer, HEADER_BYTES } from './frames';
import { parseHex } from './hex-text';
import type { AnyMessage } from './types';

/** How pcap and pcapng files start. */
const CAPTURE_MARKS = ['d4c3b2a1', 'a1b2c3d4', '4d3cb2a1', '0a0d0d0a'];

/** Binary LLRP always has zero bytes in its lengths. So has text in UTF-16, but none once it is decoded. */
function textOf(file: Buffer, subject: string): string | undefined {
  const hasZeros = file.includes(0);
  try {
    const text = decodeText(file, subject);
    return !hasZeros || (!text.includes('\0') && /[\da-f]{2}/i.test(text)) ? text : undefined;
  } catch {
    // Only the hex counts, so the code page of a comment does not matter.
    return hasZeros ? undefined : file.toString('latin1');
  }
}

function withHeader(body: Buffer, typeName: string): Buffer {
  const entry = MESSAGES.byName.get(typeName.toUpperCase());
  if (!entry || entry.isImpinj)
    throw new Refusal('BAD_INPUT', `LLRP has no message ${typeName}; name one such as RO_ACCESS_REPORT.`);
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt16BE((1 << 10) | entry.number);
  header.writeUInt32BE(HEADER_BYTES + body.length, 2);
  return Buffer.concat([header, body]);
}

/** The messages in a file, binary or hex. With `bodyOf`, it holds one message of that type, without its header. */
export function decodeRecording(file: Buffer, subject: string, bodyOf?: string): AnyMessage[] {
  if (file.includes(0) && CAPTURE_MARKS.includes(file.toString('hex', 0, 4)))
    throw new Refusal(
      'BAD_INPUT',
      `${subject} is a packet capture: in Wireshark, follow the TCP stream and save it as raw.`,
    );
  const text = textOf(file, subject);
  const bytes = text === undefined ? file : parseHex(text, subject);
  if (bytes.length === 0 && !bodyOf)
    throw new Refusal('BAD_INPUT', `${subject} is empty, where LLRP messages were expected.`);
  const messages: AnyMessage[] = [];
  const framer = new Framer();
  let offset = 0;
  try {
    for (const frame of framer.push(bodyOf ? withHeader(bytes, bodyOf) : bytes)) {
      messages.push(decodeMessage(frame));
      offset += frame.length;
    }
    const { progress } = framer;
    if (progress)
      throw new MalformedLlrp(
        `the file ends after ${grouped(progress.has)} of its ${progress.needs === HEADER_BYTES ? "header's " : ''}${grouped(progress.needs)} bytes`,
      );
  } catch (error) {
    if (!(error instanceof MalformedLlrp)) throw error;
    const hint =
      !bodyOf && bytes.readUInt8(0) <= 1
        ? '; if it was saved without its header, name it with --body-of'
        : '';
    throw new Refusal(
      'BAD_INPUT',
      `${subject} cannot be decoded at message ${grouped(messages.length + 1)}, byte ${grouped(offset)}: ${error.message}${hint}.`,
    );
  }
  return messages;
}
