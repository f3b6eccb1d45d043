import type { Actor } from '@/domain/access/actor';
import type { DbContext } from '@/domain/kit/context';
import { type CsvColumns, exportCsv } from '@/domain/kit/csv-export';
import { type Item, listItems, listTransitions, type Transition } from './queries';

function columnsOf<Row extends Record<Name, string | number | Date | null>, Name extends string>(
  ...names: Name[]
): CsvColumns<Row> {
  return Object.fromEntries(names.map((name) => [name, (row: Row) => row[name]]));
}

const ITEM_COLUMNS: CsvColumns<Item> = columnsOf(
  'epc',
  'tagId',
  'gtin',
  'facility',
  'floor',
  'zone',
  'x',
  'y',
  'enteredAt',
  'lastSeenAt',
);
const TRANSITION_COLUMNS: CsvColumns<Transition> = columnsOf(
  'observationTime',
  'epc',
  'tagId',
  'gtin',
  'kind',
  'fromFacility',
  'fromFloor',
  'fromZone',
  'fromX',
  'fromY',
  'toFacility',
  'toFloor',
  'toZone',
  'toX',
  'toY',
);

export function exportItems(
  platform: DbContext,
  actor: Actor,
  filter: unknown,
): Promise<AsyncIterable<string>> {
  return exportCsv(ITEM_COLUMNS, (page) => listItems(platform, actor, filter, page));
}

export function exportTransitions(
  platform: DbContext,
  actor: Actor,
  filter: unknown,
): Promise<AsyncIterable<string>> {
  return exportCsv(TRANSITION_COLUMNS, (page) => listTransitions(platform, actor, filter, page));
}
