import { type ReactNode, useState } from 'react';
import { Button } from '@/app/_ui/button';
import { CopyButton } from '@/app/_ui/copy';
import type { Json } from '@/lib/json';
import { grouped } from '@/model/limits';
import type { Result } from './documents';

const ROWS_AT_A_TIME = 200;
const MAX_SHOWN_LENGTH = 2_000;

function Cell({ value }: { value: Json }): ReactNode {
  const text = (typeof value === 'string' ? value : JSON.stringify(value)).slice(0, MAX_SHOWN_LENGTH);
  return (
    <td
      title={text}
      className={`max-w-80 truncate border-b px-2 first:pl-4 ${value === null ? 'text-muted italic' : ''}`}
    >
      {text}
    </td>
  );
}

function countOf(count: number, isCut: boolean): string {
  const rows = `${grouped(count)} ${count === 1 ? 'row' : 'rows'}`;
  return isCut ? `The first ${rows}; there are more` : rows;
}

export function ResultGrid({
  result: { columns, isCut, elapsedMs, ...result },
}: {
  result: Result;
}): ReactNode {
  const rows = result.rows as Json[][];
  const [shown, setShown] = useState(ROWS_AT_A_TIME);
  const asJson = (): string =>
    JSON.stringify(
      rows.map((row) => Object.fromEntries(columns.map((name, index) => [name, row[index]]))),
      null,
      2,
    );
  return (
    <>
      <div className="flex min-h-10 shrink-0 items-center justify-between border-b pr-2 pl-4">
        <p role="status" className="text-muted text-small">
          {countOf(rows.length, isCut)} · {grouped(elapsedMs)} ms
        </p>
        {rows.length > 0 && <CopyButton label="rows as JSON" text={asJson} />}
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it. */}
      <section aria-label="Result" tabIndex={0} className="min-h-0 flex-1 overflow-auto">
        <table className="min-w-full border-separate border-spacing-0 text-left font-mono text-small">
          <thead>
            <tr className="h-8">
              {columns.map((name) => (
                <th
                  key={name}
                  className="sticky top-0 whitespace-nowrap border-b bg-sunken px-2 font-medium first:pl-4"
                >
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {[...rows.slice(0, shown).entries()].map(([position, row]) => (
              <tr key={position} className="h-8">
                {columns.map((name, index) => (
                  <Cell key={name} value={row[index] ?? null} />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        {rows.length > shown && (
          <div className="sticky left-0 p-4 text-center">
            <Button onClick={() => setShown(shown + ROWS_AT_A_TIME)}>Show more</Button>
          </div>
        )}
      </section>
    </>
  );
}
