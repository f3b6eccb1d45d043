import type { Locator } from 'playwright-core';
import type { Json } from '@/lib/json';
import { REDACTED } from '@/lib/redaction/spans';
import { StepError } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import { outputTooLarge } from '@/model/output-limit';
import type { ActionOf } from './actions';

type Reading = Pick<ActionOf<'extract'>, 'read' | 'attribute'> & { maxCharacters: number; mask: string };
type Found = string | null | string[][];

/** Runs in the page, so it can use nothing from outside itself. Gives null if there is too much to send. */
function readElements(
  elements: Element[],
  { read, attribute = '', maxCharacters, mask }: Reading,
): Found[] | null {
  const textOf = (element: Element): string =>
    // biome-ignore lint/performance/useDomNodeTextContent: what a reader sees is wanted, without scripts or hidden text.
    ((element as HTMLElement).innerText ?? element.textContent).trim();
  // A cell that spans columns or rows stands in each of them, so that those beside it keep their headings.
  const gridOf = (table: HTMLTableElement): string[][] => {
    const rows = Array.from(table.rows);
    const grid = rows.map((): string[] => []);
    rows.forEach((row, top) => {
      let left = 0;
      for (const cell of Array.from(row.cells)) {
        while (grid[top]?.[left] !== undefined) left += 1;
        const text = textOf(cell);
        // A span of 0 reaches to the end of the head or body, and none reaches further.
        const end = cell.rowSpan === 0 ? rows.length : top + cell.rowSpan;
        for (let at = top; at < end && rows[at]?.parentElement === row.parentElement; at += 1) {
          const cells = grid[at] ?? [];
          for (let column = left; column < left + cell.colSpan; column += 1) cells[column] = text;
        }
      }
    });
    return grid.map((cells) => Array.from(cells, (text) => text ?? ''));
  };
  const passwordField = 'input[type=password i]';
  function htmlOf(element: Element): string {
    // Some frameworks copy what is typed into the attribute. The copy's document is inert, so it loads nothing.
    const copy = document.implementation.createHTMLDocument().importNode(element, true);
    for (const field of copy.querySelectorAll(`${passwordField}[value]:not([value=""])`))
      field.setAttribute('value', mask);
    return copy.innerHTML;
  }
  const found = elements.map((element) => {
    if (read === 'html') return htmlOf(element);
    const readsValue = read === 'attribute' ? attribute.toLowerCase() === 'value' : read !== 'table';
    if (readsValue && element.matches(passwordField) && (element as HTMLInputElement).value) return mask;
    if (read === 'attribute') return element.getAttribute(attribute);
    if (read === 'table') {
      // A box that holds a table means that one, even where the page is laid out in another.
      const isPart = element.matches('table, thead, tbody, tfoot, tr');
      const table = (isPart ? null : element.querySelector('table')) ?? element.closest('table');
      return table && gridOf(table);
    }
    if (element.matches('input:is([type=checkbox], [type=radio])') && !(element as HTMLInputElement).checked)
      return '';
    if (element.matches('select'))
      return Array.from((element as HTMLSelectElement).selectedOptions, ({ value }) => value).join(', ');
    if (element.matches('input, textarea')) return (element as HTMLInputElement).value;
    return textOf(element);
  });
  return JSON.stringify(found).length > maxCharacters ? null : found;
}

function asRecords([headings = [], ...rows]: string[][]): Json {
  const names = headings.map((heading, at) =>
    heading && headings.indexOf(heading) === at ? heading : `${heading || 'Column'} ${at + 1}`,
  );
  return rows.map((cells) =>
    Object.fromEntries(cells.map((cell, at) => [names[at] ?? `Column ${at + 1}`, cell])),
  );
}

export async function extract(
  matches: Locator,
  { read, attribute, all }: ActionOf<'extract'>,
): Promise<Json> {
  if (!all) await matches.first().waitFor({ state: 'attached' });
  // What is worth reading may be out of sight, as a meta tag is.
  const visible = matches.filter({ visible: true }).first();
  const chosen = all ? matches : (await visible.count()) > 0 ? visible : matches.first();
  const found = await chosen.evaluateAll(readElements, {
    read,
    attribute,
    maxCharacters: LIMITS.stepOutputBytes,
    mask: REDACTED,
  });
  if (!found) throw outputTooLarge();
  if (read === 'table' && found.includes(null))
    throw new StepError('BROWSER', 'The element is not a table, and neither holds one nor is in one.');
  const values = found.map((each) => (Array.isArray(each) ? asRecords(each) : each));
  return all ? values : (values[0] ?? null);
}
