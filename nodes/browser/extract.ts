import type { Locator } from 'playwright-core';
import type { Json } from '@/model/json';
import { LIMITS } from '@/model/limits';
import { outputTooLarge } from '@/model/output-limit';
import type { ActionOf } from './actions';

type Reading = Pick<ActionOf<'extract'>, 'read' | 'attribute'> & { mostCharacters: number };
type Found = string | null | string[][];

/** Runs in the page, so it can use nothing from outside itself. Gives null if there is too much to send. */
function readElements(
  elements: Element[],
  { read, attribute = '', mostCharacters }: Reading,
): Found[] | null {
  const textOf = (element: Element): string =>
    // biome-ignore lint/performance/useDomNodeTextContent: what a reader sees is wanted, without scripts or hidden text.
    ((element as HTMLElement).innerText ?? element.textContent).trim();
  const found = elements.map((element) => {
    if (read === 'html') return element.innerHTML;
    if (read === 'attribute') return element.getAttribute(attribute);
    if (read === 'table') {
      const table = element.closest('table') ?? element.querySelector('table');
      return Array.from(table?.rows ?? [], ({ cells }) =>
        Array.from(cells).flatMap((cell) => Array<string>(cell.colSpan).fill(textOf(cell))),
      );
    }
    if (element.matches('input, textarea, select')) return (element as HTMLInputElement).value;
    return textOf(element);
  });
  return JSON.stringify(found).length > mostCharacters ? null : found;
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
    mostCharacters: LIMITS.stepOutputBytes,
  });
  if (!found) throw outputTooLarge();
  const values = found.map((each) => (Array.isArray(each) ? asRecords(each) : each));
  return all ? values : (values[0] ?? null);
}
