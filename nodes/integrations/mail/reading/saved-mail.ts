import { decodeText } from '@/formats/decode-text';
import { unreadable } from '@/model/run-files';

const OUTLOOK_SIGNATURE = Buffer.from('d0cf11e0', 'hex');
const SNIFFED_BYTES = 256 * 1024;
/** A byte-order mark, blank lines, and the first line of a mailbox file or of Apple Mail's own format. */
const PREAMBLE = /^(\xef\xbb\xbf)?\s*(From (?!:)[^\n]*\n|\d+ *\r?\n)?/;
const KNOWN_HEADER = /^(from|to|subject|date|message-id|received|mime-version)[ \t]*:/im;

function isWide([first, second]: Buffer): boolean {
  return first === 0 || second === 0 || first === 0xff || first === 0xfe;
}

function inBytesOfMail(name: string, saved: Buffer): Buffer {
  if (!isWide(saved)) return saved;
  try {
    return Buffer.from(decodeText(saved, name));
  } catch {
    throw unreadable(name, 'is not a mail: it is not text.');
  }
}

/** A mail as it went over the wire, from a file as editors and mail programs save it. */
export function sourceOfSavedMail(name: string, saved: Buffer): Buffer {
  if (saved.length === 0) throw unreadable(name, 'is empty.');
  if (saved.subarray(0, OUTLOOK_SIGNATURE.length).equals(OUTLOOK_SIGNATURE))
    throw unreadable(
      name,
      "is in a format of Microsoft Office, such as Outlook's .msg; save the mail as .eml.",
    );
  const bytes = inBytesOfMail(name, saved);
  const endsLinesInCr = !bytes.subarray(0, -2).includes('\n');
  const lines = endsLinesInCr
    ? Buffer.from(bytes.toString('latin1').replace(/\r\n?/g, '\n'), 'latin1')
    : bytes;
  const start = lines.toString('latin1', 0, SNIFFED_BYTES);
  const skipped = PREAMBLE.exec(start)?.[0].length ?? 0;
  const [headers = ''] = start.slice(skipped).split(/\n\r?\n/, 1);
  if (!KNOWN_HEADER.test(headers))
    throw unreadable(name, 'is not a mail: it does not begin with headers such as From and Subject.');
  return lines.subarray(skipped);
}
