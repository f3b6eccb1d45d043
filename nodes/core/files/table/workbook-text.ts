import { stringify } from 'csv-stringify/sync';
import { filledIn } from './grid.ts';
import { xlsxSheets } from './xlsx-grid.ts';

/** Every sheet that is not empty, as CSV under its name. */
export default async function workbookText(bytes: Uint8Array): Promise<string> {
  return (await xlsxSheets(bytes, { trim: true }))
    .flatMap(({ sheet, grid }) => {
      const rows = grid.filter((row) => filledIn(row) > 0);
      return rows.length > 0 ? `Sheet "${sheet}":\n${stringify(rows, { cast: { boolean: String } })}` : [];
    })
    .join('\n');
}
