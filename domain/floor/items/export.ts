import { type CsvColumns, csvExport } from '@/domain/kit/csv-export';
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

export const exportItems = csvExport(ITEM_COLUMNS, listItems);
export const exportTransitions = csvExport(TRANSITION_COLUMNS, listTransitions);
