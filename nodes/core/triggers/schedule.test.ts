import { expect, test } from 'vitest';
import { checkProcess } from '@/domain/automation/processes/check';
import { graph } from '@/testing/graph';
import { nextDueTime, scheduleTrigger } from './schedule';

function times(config, from, count) {
  const schedule = scheduleTrigger.config.parse(config);
  let time = new Date(from);
  return Array.from({ length: count }, () => {
    time = nextDueTime(schedule, time);
    return time.toISOString().slice(5, 19).replace(/:00$/, '');
  });
}

// Berlin's clocks skip 02:00 to 03:00 at 01:00 UTC on 29 March, and repeat that hour at 01:00 UTC on 25 October.
const BERLIN = 'Europe/Berlin';
const SPRING = '2026-03-28T23:50Z';
const AUTUMN = '2026-10-24T23:50Z';

test.each([
  ['six fields put seconds first', '15 30 9 * * *', 'UTC', SPRING, '03-29T09:30:15'],
  [
    'day of month and weekday are ORed',
    '0 0 10 * 5',
    'UTC',
    '2026-03-01',
    '03-06T00:00 03-10T00:00 03-13T00:00',
  ],
  ['a zone may have its Windows name', '0 9 * * *', 'W. Europe Standard Time', SPRING, '03-29T07:00'],
  ['a leap day comes', '0 0 29 2 *', 'Asia/Kolkata', SPRING, '02-28T18:30'],
  ['a skipped time fires just after the gap', '30 2 * * *', BERLIN, SPRING, '03-29T01:00 03-30T00:30'],
  ['two skipped times fire once', '15,45 2 * * *', BERLIN, SPRING, '03-29T01:00 03-30T00:15'],
  [
    'a skipped time among others fires',
    '30 1,2,3 * * *',
    BERLIN,
    SPRING,
    '03-29T00:30 03-29T01:00 03-29T01:30',
  ],
  [
    'a skipped time and the first after the gap are one',
    '0 2,3 * * *',
    BERLIN,
    SPRING,
    '03-29T01:00 03-30T00:00',
  ],
  [
    'a skipped midnight fires',
    '0 0 * * *',
    'America/Santiago',
    '2026-09-05T12:00Z',
    '09-06T04:00 09-07T03:00',
  ],
  ['a gap may be half an hour', '15 2 * * *', 'Australia/Lord_Howe', '2026-10-03', '10-03T15:30 10-04T15:15'],
  ['a repeated time fires once', '30 2 * * *', BERLIN, AUTUMN, '10-25T00:30 10-26T01:30'],
  [
    'two repeated times fire once each',
    '15,45 2 * * *',
    BERLIN,
    AUTUMN,
    '10-25T00:15 10-25T00:45 10-26T01:15',
  ],
  ['a repeated time is over in the second pass', '30 2 * * *', BERLIN, '2026-10-25T01:10Z', '10-26T01:30'],
  ['west of Greenwich too', '30 1,13 * * *', 'America/New_York', '2026-11-01', '11-01T05:30 11-01T18:30'],
  ['hourly runs through both hours', '30 * * * *', BERLIN, AUTUMN, '10-25T00:30 10-25T01:30 10-25T02:30'],
  [
    'so does a pace at night',
    '*/30 0-6 * * *',
    BERLIN,
    AUTUMN,
    '10-25T00:00 10-25T00:30 10-25T01:00 10-25T01:30 10-25T02:00',
  ],
  [
    'so does every second',
    '* * * * * *',
    BERLIN,
    '2026-10-25T00:59:58Z',
    '10-25T00:59:59 10-25T01:00 10-25T01:00:01',
  ],
  ['hourly gains no run from the gap', '30 * * * *', BERLIN, SPRING, '03-29T00:30 03-29T01:30 03-29T02:30'],
])('%s', (_title, cron, timezone, from, expected) => {
  const wanted = expected.split(' ');
  expect(times({ cron, timezone }, from, wanted.length)).toEqual(wanted);
});

test('every 65 minutes is an interval, which no clock change bends and no lateness shifts', () => {
  const config = { intervalSeconds: 3900, timezone: BERLIN };
  expect(times(config, AUTUMN, 3)).toEqual(['10-25T00:55', '10-25T02:00', '10-25T03:05']);
  expect(nextDueTime(config, new Date(AUTUMN), new Date('2026-10-25T02:10Z'))).toEqual(
    new Date('2026-10-25T03:05Z'),
  );
});

test.each([
  [{}, 'config', 'needs either cron or intervalSeconds'],
  [{ cron: '* * * * *', intervalSeconds: 5 }, 'config', 'needs either'],
  [{ cron: '0 9 * *' }, 'config.cron', 'must have 5 fields, or 6 with seconds first, not 4'],
  [{ cron: '0 0 0 * * * 2030' }, 'config.cron', 'not 7'],
  [{ cron: '1 Jan 2030 09:00 UTC' }, 'config.cron', 'may hold only'],
  [{ cron: '61 * * * *' }, 'config.cron', 'invalid value for minute: 61'],
  [{ cron: '*/65 * * * *' }, 'config.cron', 'use intervalSeconds'],
  [{ cron: '0 0 30 2 *' }, 'config.cron', 'a date that never comes'],
  [{ cron: '0 9 * * *', timezone: 'Europe/Berlim' }, 'config.timezone', 'IANA'],
  [{ intervalSeconds: 0 }, 'config.intervalSeconds', 'at least 1'],
])('%j stops publishing', (config, field, words) => {
  expect(checkProcess(graph({ start: ['trigger.schedule', config] }, [])).problems).toEqual([
    { node: 'start', field, message: expect.stringContaining(words) },
  ]);
});
