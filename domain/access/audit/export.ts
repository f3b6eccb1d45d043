import { type CsvColumns, csvExport } from '@/domain/kit/csv-export';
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

export const exportAudit = csvExport(COLUMNS, listAuditEvents);
