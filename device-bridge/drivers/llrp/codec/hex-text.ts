import { describe } from '@/lib/json';
import { Refusal } from '@/model/errors';

const COMMENT = /(#|\/\/).*/;
/** Cells of spreadsheets and literals of programs come with quotes and brackets. */
const SEPARATORS = /[\s\p{C},;:|'"“”‘’()[\]{}-]+|\\x/u;
/** No LLRP message starts with a zero byte, so these zeros are an offset. */
const FIRST_DUMP_ROW = /^\s*0{4,8}[:\s]\s*[\da-f]{2}/i;
const DUMP_ROW = /^\s*([\da-f]{4,8})(?::\s*|\s+|$)(.*)/i;
/** Up to 16 bytes, in pairs or alone. Two spaces end them, except between the halves of a row. */
const DUMP_BYTES = /^(?:(?:xxxx )*xxxx(?: xx)?|(?:xx ){8} ?(?:xx ){0,7}xx|(?:xx ){0,7}xx)(?=\s|$)/;

interface Line {
  number: number;
  text: string;
}

function refusal(subject: string, { number }: Line, fault: string): Refusal {
  return new Refusal('BAD_INPUT', `${subject} is neither binary LLRP nor hex: line ${number} ${fault}.`);
}

function plainDigits(line: Line, subject: string): string {
  const words = line.text
    .replace(COMMENT, '')
    .replace(/(^|\s)b(?=['"])/g, ' ')
    .split(SEPARATORS);
  const digits = words.map((word) =>
    /^0x[\da-f]$/i.test(word) ? `0${word.slice(2)}` : word.replace(/0x/gi, ''),
  );
  const stray = digits.find((word) => /[^\da-f]/i.test(word));
  if (stray) throw refusal(subject, line, `has ${describe(stray)}`);
  return digits.join('');
}

/** As xxd, hexdump -C and Wireshark write it: an offset, the bytes, and perhaps the same as text. */
function dumpedDigits(line: Line, subject: string): string {
  if (line.text.trim() === '*')
    throw refusal(subject, line, 'stands for repeated rows, so dump it again with -v');
  const rest = DUMP_ROW.exec(line.text)?.[2];
  const bytes = DUMP_BYTES.exec(
    rest
      ?.slice(0, 100)
      .replace(/x/g, '?')
      .replace(/[\da-f]/gi, 'x') ?? '',
  )?.[0];
  if (rest === undefined || (rest !== '' && !bytes)) throw refusal(subject, line, 'is not a row of the dump');
  return rest.slice(0, bytes?.length).replaceAll(' ', '');
}

/** Hex as people save it. */
export function parseHex(text: string, subject: string): Buffer {
  const lines = text
    .split(/\r\n?|\n/)
    .map((line, at) => ({ number: at + 1, text: line }))
    .filter((line) => line.text.replace(COMMENT, '').trim() !== '');
  const digitsOf = FIRST_DUMP_ROW.test(lines[0]?.text ?? '') ? dumpedDigits : plainDigits;
  const hex = lines.map((line) => digitsOf(line, subject)).join('');
  if (hex.length % 2)
    throw new Refusal(
      'BAD_INPUT',
      `${subject} has an odd number of hex digits, so one is missing or too many.`,
    );
  return Buffer.from(hex, 'hex');
}
