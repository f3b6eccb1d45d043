import { FixedOffsetZone } from 'luxon';

// MySQL shows a TIMESTAMP on the session's clock and does not say its offset. Putting the session in UTC would also
// move NOW() and the defaults of DATETIME columns. The zone's name is mostly "SYSTEM", so its offsets are asked for.

type Ask = (query: string) => Promise<unknown[][]>;

/** In seconds. The offset holds from the end of the period before. */
interface Period {
  end: number;
  offset: number;
}

/** Adds its offset to a time on the session's clock, unless that is 0. In a repeated hour it is the first pass. */
export type WithOffset = (wallTime: string) => string;

/** Clocks change at a whole quarter of an hour, and not twice within 2^11 of them, which is three weeks. */
const QUARTER_SECONDS = 900;
const STRIDE_SECONDS = QUARTER_SECONDS * 2 ** 11;
const LAST_TIMESTAMP = 2 ** 31 - 1;

async function offsetsAt(times: number[], ask: Ask): Promise<number[]> {
  const columns = times.map(
    (time) => `TIMESTAMPDIFF(SECOND, '1970-01-01', FROM_UNIXTIME(${time})) - ${time} AS o`,
  );
  return (await ask(`SELECT ${columns.join(', ')}`)).flat().map(Number);
}

async function periodsOf(ask: Ask): Promise<Period[]> {
  const [name] = await ask("SELECT IF(@@time_zone = 'SYSTEM', @@system_time_zone, @@time_zone)");
  const count = /^([-+]\d\d:\d\d|UTC)$/.test(String(name)) ? 1 : Math.floor(LAST_TIMESTAMP / STRIDE_SECONDS);
  const times = Array.from({ length: count }, (_, index) => (index + 1) * STRIDE_SECONDS);
  const offsets = await offsetsAt(times, ask);
  const changes = times
    .map((end, index) => ({ end, offset: offsets[index - 1] ?? offsets[0] ?? 0 }))
    .filter(({ offset }, index) => offset !== offsets[index]);
  for (let step = STRIDE_SECONDS / 2; step >= QUARTER_SECONDS && changes.length > 0; step /= 2) {
    const earlier = await offsetsAt(
      changes.map(({ end }) => end - step),
      ask,
    );
    for (const [index, change] of changes.entries()) if (earlier[index] !== change.offset) change.end -= step;
  }
  return [...changes, { end: Number.POSITIVE_INFINITY, offset: offsets.at(-1) ?? 0 }];
}

export async function readSessionZone(ask: Ask): Promise<WithOffset> {
  const periods = await periodsOf(ask);
  return (wallTime) => {
    const seconds = Date.parse(`${wallTime}Z`) / 1000;
    const offset = periods.find((period) => seconds - period.offset < period.end)?.offset;
    return offset ? wallTime + FixedOffsetZone.instance(offset / 60).formatOffset(0, 'short') : wallTime;
  };
}
