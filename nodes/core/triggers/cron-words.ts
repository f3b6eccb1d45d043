export const WEEKDAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);

function listed(words: string[]): string {
  return new Intl.ListFormat('en-GB').format(words);
}

/** One field's values in words, such as "Monday to Friday and Sunday". */
function valuesOf(field: string, unit: string, name: (value: string) => string = String): string {
  return listed(
    field.split(',').map((part) => {
      const [range = '', step] = part.split('/');
      const span = range.split('-').map(name).join(' to ');
      if (step === undefined) return span;
      return `every ${step} ${unit}s${range === '*' ? '' : ` from ${span}`}`;
    }),
  );
}

function named(names: string[], first: number): (value: string) => string {
  return (value) =>
    names[(Number(value) - first) % names.length] ??
    names.find((name) => name.toLowerCase().startsWith(value.toLowerCase())) ??
    value;
}

const isAny = (field: string): boolean => field === '*' || field === '?';
const padded = (value: string): string => value.padStart(2, '0');

function unitInWords(field: string, unit: string, preposition: string): string {
  if (isAny(field)) return `every ${unit}`;
  return field.includes('/') ? valuesOf(field, unit) : `${preposition} ${unit} ${valuesOf(field, unit)}`;
}

function timeInWords(second: string, minute: string, hour: string): string {
  if (/^\d+$/.test(second) && /^[\d,]+$/.test(minute + hour)) {
    const ending = Number(second) === 0 ? '' : `:${padded(second)}`;
    const times = hour
      .split(',')
      .flatMap((h) => minute.split(',').map((m) => `${padded(h)}:${padded(m)}${ending}`));
    if (times.length <= 6) return `at ${listed(times)}`;
  }
  const hasSeconds = Number(second) !== 0;
  const keepsPace = (field: string): boolean => /[*/]/.test(field);
  return [
    hasSeconds && unitInWords(second, 'second', 'at'),
    !(isAny(minute) && keepsPace(second)) && unitInWords(minute, 'minute', 'at'),
    !(isAny(hour) && keepsPace(minute)) && unitInWords(hour, 'hour', 'in'),
  ]
    .filter(Boolean)
    .join(', ');
}

/** A valid cron expression as a sentence. */
export function cronInWords(cron: string): string {
  const fields = cron.trim().split(/\s+/);
  const [second = '0', minute = '', hour = '', day = '', month = '', weekday = ''] =
    fields.length === 5 ? ['0', ...fields] : fields;
  const time = timeInWords(second, minute, hour);
  const days = [
    !isAny(day) &&
      (/^L$/i.test(day) ? 'on the last day of the month' : `${unitInWords(day, 'day', 'on')} of the month`),
    !isAny(weekday) && `on ${valuesOf(weekday, 'day', named(WEEKDAYS, 0))}`,
  ].filter(Boolean);
  const sentence = [
    time,
    days.join(' and also ') || (/\d:\d/.test(time) && 'every day'),
    !isAny(month) && `${month.includes('/') ? '' : 'in '}${valuesOf(month, 'month', named(MONTHS, 1))}`,
  ]
    .filter(Boolean)
    .join(', ');
  return `${sentence.charAt(0).toUpperCase()}${sentence.slice(1)}`;
}
