import { DateTime } from 'luxon';
import type { Actor } from '@/domain/access/actor';
import type { ConnectionContext } from '@/domain/resources/connections/context';
import { queryDatabase } from '@/domain/resources/databases/query';
import { type QueryOver, TIMEOUT_SECONDS } from '@/model/dashboards/query';
import type { Reading } from '@/nodes/integrations/sql/reading';
import type { Span } from './source';

export function readSql(
  context: ConnectionContext,
  actor: Actor,
  { from, to, timeZone }: Span,
  { connection, query }: QueryOver<'sql'>,
): Promise<Reading> {
  const onTheClock = (time: Date): string =>
    DateTime.fromJSDate(time, { zone: timeZone }).toISO({
      includeOffset: false,
      suppressMilliseconds: true,
    }) as string;
  const parameters = {
    from: from.toISOString(),
    to: to.toISOString(),
    localFrom: onTheClock(from),
    localTo: onTheClock(to),
    timeZone,
  };
  return queryDatabase(context, actor, { connection, query, parameters }, TIMEOUT_SECONDS);
}
