import { LRUCache } from 'lru-cache';
import { FixedOffsetZone, IANAZone, type Zone } from 'luxon';
import { describe, type Json } from '@/lib/json';
import { ianaName } from '@/lib/time-zones';
import { ValueError } from '../syntax/errors';
import { toText } from './values';

const ZONE_NAME =
  /^(UTC|GMT|(Africa|America|Antarctica|Arctic|Asia|Atlantic|Australia|Canada|Etc|Europe|Indian|Pacific|US)\/.+)$/i;

// Luxon keeps every name that it is given for ever, and reads "local" as this machine's zone. So it gets
// only names that Intl has checked and spelled.
const zones = new LRUCache<string, Zone>({
  max: 1_000,
  memoMethod: (timeZone) =>
    FixedOffsetZone.parseSpecifier(timeZone) ??
    IANAZone.create(new Intl.DateTimeFormat('en-US', { timeZone }).resolvedOptions().timeZone),
});

/** Whether text is plainly meant as a zone, where a format or a unit could stand too. */
export function namesZone(value: Json | undefined): boolean {
  return typeof value === 'string' && ZONE_NAME.test(ianaName(value));
}

/** No value means UTC. */
export function toZone(value: Json = null): Zone {
  try {
    return zones.memo(ianaName(toText(value).trim()) || 'UTC');
  } catch {
    throw new ValueError(
      `${describe(value)} is not a time zone; use a name such as "Europe/Berlin" or "W. Europe Standard Time".`,
    );
  }
}
