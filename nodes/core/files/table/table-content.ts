import { isAscii, isUtf8 } from 'node:buffer';
import { decodeText } from '@/formats/decode-text';
import { Refusal } from '@/model/errors';
import { unreadable } from '@/model/run-files';
import { kindOf } from '@/nodes/kit/files/file-kind';

const ENCRYPTED_MARK = Buffer.from('EncryptedPackage', 'utf16le');
const MARKUP = /^\s*<(\?xml|!doctype|html|table|meta|head|body)\b/i;

function firstLineWith(character: string, text: string): number {
  return text.slice(0, Math.max(text.indexOf(character), 0)).split(/\r\n?|\n/).length;
}

function textOf(name: string, bytes: Buffer, encoding: string | undefined): string {
  // Text in a code page is hardly ever valid UTF-8 by chance, so one process can take files of both kinds.
  const isPlainlyUtf8 = !isAscii(bytes) && isUtf8(bytes) && !bytes.includes(0);
  try {
    return decodeText(bytes, 'It', isPlainlyUtf8 || bytes.includes(0) ? undefined : encoding);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (bytes.includes(0)) throw unreadable(name, 'is neither CSV nor XLSX, or is damaged.');
    if (encoding)
      throw unreadable(
        name,
        `is not valid ${encoding} text. Set "encoding" to the one that it was saved in.`,
      );
    const advice =
      'Save it as CSV UTF-8, or set "encoding": Excel in Western countries saves as windows-1252.';
    throw unreadable(
      name,
      `is not UTF-8 in line ${firstLineWith('\ufffd', bytes.toString())}, and does not say what it is. ${advice}`,
    );
  }
}

/** The bytes of a workbook, or the text of a CSV file, whatever the file's name says. */
export function tableContent(name: string, bytes: Buffer, encoding: string | undefined): string | Buffer {
  if (bytes.length === 0) throw unreadable(name, 'is empty.');
  const kind = kindOf(bytes);
  if (kind === 'zip') return bytes;
  if (kind === 'old office' && bytes.includes(ENCRYPTED_MARK))
    throw unreadable(name, 'is encrypted. Save it without its password.');
  if (kind === 'old office')
    throw unreadable(name, 'is in the format of Office 97–2003. Save it as XLSX or CSV.');
  if (kind)
    throw unreadable(
      name,
      `is ${kind === 'pdf' ? 'a PDF' : 'an image'}. The ocr node finds the tables in one.`,
    );
  const text = textOf(name, bytes, encoding);
  if (text.includes('\0'))
    throw unreadable(
      name,
      `has a NUL byte in line ${firstLineWith('\0', text)}, so it is damaged or is no text.`,
    );
  if (MARKUP.test(text))
    throw unreadable(name, 'is HTML or XML. Open it in a spreadsheet, and save it as XLSX or CSV.');
  return text;
}
