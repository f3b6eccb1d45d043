import { type CsvColumns, csvExport } from '@/domain/kit/csv-export';
import type { LogEntry } from './lines';
import { searchLogs } from './search';

const COLUMNS: CsvColumns<LogEntry> = {
  at: ({ at }) => at,
  level: ({ level }) => level,
  process: ({ processName }) => processName,
  runId: ({ runId }) => runId,
  node: ({ node }) => node,
  // A spreadsheet would read "1.10" as a number.
  path: ({ path }) => path && `[${path.replaceAll('.', ', ')}]`,
  message: ({ message }) => message,
};

export const exportLogs = csvExport(COLUMNS, searchLogs);
