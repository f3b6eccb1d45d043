import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { type CsvColumns, exportCsv } from '@/domain/kit/csv-export';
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

export function exportLogs(
  platform: DbContext,
  actor: Actor,
  filter: unknown,
): Promise<AsyncIterable<string>> {
  return exportCsv(COLUMNS, (page) => searchLogs(platform, actor, filter, page));
}
