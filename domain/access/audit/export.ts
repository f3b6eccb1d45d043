import type { DbContext } from '@/domain/kit/context';
import { type CsvColumns, exportCsv } from '@/domain/kit/csv-export';
import type { Actor } from '../actor';
import { listAuditEvents, type RecordedEvent } from './queries';

const COLUMNS: CsvColumns<RecordedEvent> = {
  at: ({ at }) => at,
  action: ({ action }) => action,
  actor: ({ actor }) => actor,
  subject: ({ subject }) => subject,
  address: ({ address }) => address,
  userAgent: ({ userAgent }) => userAgent,
  details: ({ details }) => details && JSON.stringify(details),
};

export function exportAudit(
  platform: DbContext,
  actor: Actor,
  filter: unknown,
): Promise<AsyncIterable<string>> {
  return exportCsv(COLUMNS, (page) => listAuditEvents(platform, actor, filter, page));
}
