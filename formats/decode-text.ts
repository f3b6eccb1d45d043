import { Refusal } from '@/model/errors';

/**
 * Turns bytes into text by what they say of themselves: a byte-order mark, then the declared charset,
 * then the zero bytes of unmarked UTF-16 or UTF-32. All else must be UTF-8, since a guessed code page
 * would spoil names without anyone noticing.
 */
export function decodeText(bytes: Uint8Array, subject: string, declaredCharset?: string): string {
  const charset = markedCharset(bytes) ?? pickCharset(declaredCharset?.toLowerCase(), wideCharset(bytes));
  try {
    if (charset.startsWith('utf-32')) return decodeUtf32(bytes, charset === 'utf-32le');
    return decoderFor(charset, subject).decode(bytes);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal(
      'BAD_INPUT',
      `${subject} is not valid ${charset.toUpperCase()} text: save it as UTF-8, or declare its charset.`,
    );
  }
}

function pickCharset(declared: string | undefined, detected: string | undefined): string {
  const leavesByteOrderOpen = declared === 'utf-16' || declared === 'utf-32';
  return (leavesByteOrderOpen ? detected : undefined) ?? declared ?? detected ?? 'utf-8';
}

function decoderFor(charset: string, subject: string): TextDecoder {
  try {
    return new TextDecoder(charset, { fatal: true });
  } catch {
    throw new Refusal('BAD_INPUT', `${subject} declares the unknown charset "${charset}".`);
  }
}

function markedCharset([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? 'utf-32le' : 'utf-16le';
  if (a === 0xfe && b === 0xff) return 'utf-16be';
  return a === 0 && b === 0 && c === 0xfe && d === 0xff ? 'utf-32be' : undefined;
}

function wideCharset([a, b, c, d]: Uint8Array): string | undefined {
  if (a && b === 0) return c === 0 && d === 0 ? 'utf-32le' : 'utf-16le';
  if (a === 0 && b) return 'utf-16be';
  return a === 0 && b === 0 && c === 0 && d ? 'utf-32be' : undefined;
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let text = '';
  for (let at = 0; at < bytes.length; at += 4) text += String.fromCodePoint(view.getUint32(at, littleEndian));
  return text.replace(/^\uFEFF/, '');
}
