export type DateOrder = 'dmy' | 'mdy';

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const TIME = /(?:T|,? )(\d\d?):(\d\d)(?::(\d\d)(\.\d+)?)? ?([ap]m)? ?(Z|UTC|[-+]\d\d:?\d\d)?$/i;
/** Where spreadsheets put the turn of the century, for a year of two digits. */
const FIRST_OF_LAST_CENTURY = 30;

/** A spreadsheet's count of days, in a cell that has lost its format. These are the years 1954 to 2091. */
const SERIAL = /^[2-6]\d{4}(\.\d+)?$/;
const SERIAL_OF_1970 = 25_569;

type Parts = [year: string | undefined, month: string | number | undefined, day: string | undefined];

function monthOf(name = ''): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

function partsOf(date: string, order: DateOrder): Parts | undefined {
  const [, ...yearFirst] =
    /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(date) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(date) ?? [];
  if (yearFirst.length > 0) return yearFirst as Parts;
  const [, first, mark, second, year] = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d\d|\d{4})$/.exec(date) ?? [];
  // No country puts the month first and writes dots.
  if (year) return order === 'dmy' || mark === '.' ? [year, second, first] : [year, first, second];
  const dayFirst = /^(\d\d?)(?:st|nd|rd|th)?[-. ]+([a-z]{3,9})[-., ]+(\d\d|\d{4})$/i.exec(date);
  if (dayFirst) return [dayFirst[3], monthOf(dayFirst[2]), dayFirst[1]];
  const monthFirst = /^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})$/i.exec(date);
  return monthFirst ? [monthFirst[3], monthOf(monthFirst[1]), monthFirst[2]] : undefined;
}

function twoDigits(number: string | number | undefined): string {
  return String(number ?? 0).padStart(2, '0');
}

function timeText([, hours, minutes, seconds, fraction = '', half, zone = '']: RegExpExecArray): string {
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : hours;
  const offset = /^[zu]/i.test(zone) ? 'Z' : zone.replace(/(\d\d):?(\d\d)/, '$1:$2');
  return `T${twoDigits(hour)}:${minutes}:${twoDigits(seconds)}${fraction}${offset}`;
}

function textOfSerial(serial: number): string {
  return new Date(Math.round((serial - SERIAL_OF_1970) * 86_400) * 1000).toISOString().slice(0, -5);
}

/** A date as people write it, in ISO 8601, with a time and a zone only if it has them. Undefined if it is none. */
export function readDate(written: string, order: DateOrder): string | undefined {
  const text = SERIAL.test(written) ? textOfSerial(Number(written)) : written.normalize('NFKC').trim();
  const time = TIME.exec(text);
  const [year, month, day] = partsOf(text.slice(0, time?.index), order) ?? [];
  if (!year) return undefined;
  const century = year.length > 2 ? '' : Number(year) < FIRST_OF_LAST_CENTURY ? '20' : '19';
  const date = `${century}${year}-${twoDigits(month)}-${twoDigits(day)}`;
  const whole = date + (time ? timeText(time) : '');
  if (Number.isNaN(Date.parse(whole)) || !new Date(date).toJSON()?.startsWith(date)) return undefined;
  return whole.replace(/T00:00:00$/, '');
}
