// The one reader of dates as people and their systems write them. Isolated calls run it from source, so it imports nothing.

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
/** What most systems send, with a day that every month has. It needs no work. */
const PLAIN_ISO =
  /^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])(T(?!00:00:00$)([01]\d|2[0-3])(:[0-5]\d){2}(\.\d+)?Z?)?$/;
const WEEKDAY = /^(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\.?,? /i;
/** A name in brackets, as mail and JavaScript add it, says no more than the offset before it. */
const OFFSET = / ?(?:(?:UTC|GMT)?([-+]\d\d?)(?::?(\d\d))?|(Z|UTC|GMT))(?: \(.*\))?$/i;
const CLOCK = /^(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?([ap])\.?m\.?)?$/i;
const COMPACT_CLOCK = /^(\d\d)(\d\d)(?:(\d\d)(?:\.(\d+))?)?$/;
/** OData 2, and so SAP, sends a time of day as the time since midnight. */
const ODATA_CLOCK = /^PT(\d\d?)H(\d\d?)M(\d\d?)(?:\.(\d+))?S$/;
const DATE_THEN_TIME = /^(.+?)(?:T|,? (?:at )?)(\d\d?:.*)$/i;
const COMPACT_DATE_THEN_TIME = /^(\d{8})[T ]?(\d{4}.*)$/;
/** The milliseconds are in UTC. The offset is that of the sender's clock. */
const DOTNET = /^\\?\/Date\((-?\d{1,15})(?:([-+])(\d\d)(\d\d))?\)\\?\/$/;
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
  const yearFirst = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(date) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(date);
  if (yearFirst) return [yearFirst[1], yearFirst[2], yearFirst[3]];
  const [, first, mark, second, year] = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d\d|\d{4})$/.exec(date) ?? [];
  // No country puts the month first and writes dots.
  if (year) return order === 'dmy' || mark === '.' ? [year, second, first] : [year, first, second];
  const dayFirst = /^(\d\d?)(?:st|nd|rd|th)?[-./ ]*([a-z]{3,9})[-./, ]*(\d\d|\d{4})$/i.exec(date);
  if (dayFirst) return [dayFirst[3], monthOf(dayFirst[2]), dayFirst[1]];
  const monthFirst = /^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})$/i.exec(date);
  return monthFirst ? [monthFirst[3], monthOf(monthFirst[1]), monthFirst[2]] : undefined;
}

function twoDigits(number: string | number | undefined): string {
  return String(number ?? 0).padStart(2, '0');
}

function readDay(written: string, order: DateOrder): string | undefined {
  const [shortYear, month, day] = partsOf(written.replace(WEEKDAY, ''), order) ?? [];
  if (!shortYear) return undefined;
  const century = shortYear.length > 2 ? '' : Number(shortYear) < FIRST_OF_LAST_CENTURY ? '20' : '19';
  const date = `${century}${shortYear}-${twoDigits(month)}-${twoDigits(day)}`;
  // JavaScript takes 30 February for a day in March.
  return new Date(date).getUTCDate() === Number(day) ? date : undefined;
}

/** A time of day as `14:30:00`, with a fraction and an offset only if it has them. Undefined if it is none. */
export function readTime(written: string): string | undefined {
  const zone = OFFSET.exec(written);
  const clock = written.slice(0, zone?.index);
  const [, hours, minutes, seconds, fraction, half] =
    CLOCK.exec(clock) ?? COMPACT_CLOCK.exec(clock) ?? ODATA_CLOCK.exec(clock) ?? [];
  if (!hours || (half && Number(hours) > 12)) return undefined;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : hours;
  const [, offsetHours = '', offsetMinutes, utc] = zone ?? [];
  const offset =
    offsetHours && `${offsetHours.charAt(0)}${twoDigits(offsetHours.slice(1))}:${twoDigits(offsetMinutes)}`;
  const time = `${twoDigits(hour)}:${twoDigits(minutes)}:${twoDigits(seconds)}${fraction ? `.${fraction}` : ''}${utc ? 'Z' : offset}`;
  return Number.isNaN(Date.parse(`1970-01-01T${time}`)) ? undefined : time;
}

function clockAt(milliseconds: number): string {
  return new Date(milliseconds).toISOString().replace(/(\.000)?Z$/, '');
}

/** The two forms that count from a starting point, as a date and a time. Any other text is only tidied. */
function spelledOut(written: string): string {
  if (SERIAL.test(written)) return clockAt(Math.round((Number(written) - SERIAL_OF_1970) * 86_400) * 1000);
  const [, milliseconds, sign, hours, minutes] = DOTNET.exec(written) ?? [];
  if (!milliseconds) return written.normalize('NFKC').replace(/\s+/g, ' ').trim();
  if (!sign) return `${clockAt(Number(milliseconds))}Z`;
  const offsetMs = Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) * 60_000;
  return `${clockAt(Number(milliseconds) + offsetMs)}${sign}${hours}:${minutes}`;
}

/** A date in ISO 8601, with a time and an offset only if it has them. Undefined if it is none. */
export function readDate(written: string, order: DateOrder): string | undefined {
  if (PLAIN_ISO.test(written)) return written;
  const text = spelledOut(written);
  const [, day = text, clock] = DATE_THEN_TIME.exec(text) ?? COMPACT_DATE_THEN_TIME.exec(text) ?? [];
  const date = readDay(day, order);
  if (!date || !clock) return date;
  const time = readTime(clock);
  return time && (time === '00:00:00' ? date : `${date}T${time}`);
}

/** What SAP and MySQL put in a date that has not been set: `00000000`, `00.00.0000` or `0000-00-00 00:00:00`. */
export function isZeroDate(text: string): boolean {
  return /^0[-0./: T]{7,}$/.test(text);
}
