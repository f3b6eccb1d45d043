import Link from 'next/link';
import type { Key, ReactNode } from 'react';
import type { Pages } from '../_api/use-pages';
import { Button } from './button';
import { Loaded } from './states';
import { Time } from './time';

export interface Column<Item> {
  title: string;
  cell(item: Item): ReactNode;
  /** Without a width it shares what is left. */
  width?: string;
  /** It is left out on a narrow screen. */
  minor?: true;
}

interface Props<Item> {
  label: string;
  pages: Pages<Item>;
  columns: Column<Item>[];
  empty: ReactNode;
}

/** A time that an item may not have yet, such as when it was last seen. */
export function timeColumn<Name extends string>(
  title: string,
  key: Name,
  width = 'w-44',
): Column<Record<Name, string | null>> {
  return { title, width, minor: true, cell: ({ [key]: at }) => (at ? <Time at={at} /> : 'Never') };
}

/** An item's name, with a line about it below. With `hrefOf`, its row is a link. */
export function nameColumn<Item extends { name: string }>(
  title: string,
  below: (item: Item) => ReactNode,
  hrefOf?: (item: Item) => string,
): Column<Item> {
  const cell = (item: Item): ReactNode => (
    <TwoLines below={below(item)}>
      {hrefOf ? (
        <RowLink href={hrefOf(item)}>{item.name}</RowLink>
      ) : (
        <span className="font-medium">{item.name}</span>
      )}
    </TwoLines>
  );
  return { title, cell };
}

export function ShowMore({ query }: { query: Pages<unknown> }): ReactNode {
  return (
    <Button disabled={query.isFetchingNextPage} onClick={() => query.fetchNextPage()}>
      Show more
    </Button>
  );
}

function classesOf<Item>({ minor }: Column<Item>): string {
  return `truncate px-2 first:pl-4 last:pr-4 md:first:pl-6 md:last:pr-6 ${minor ? 'max-lg:hidden' : ''}`;
}

export function Table<Item extends { id: Key }>({ label, pages, columns, empty }: Props<Item>): ReactNode {
  return (
    <Loaded query={pages}>
      {(items) =>
        items.length === 0 ? (
          empty
        ) : (
          <>
            <table aria-label={label} className="w-full table-fixed text-left">
              <thead>
                <tr className="h-9 border-b text-muted text-small">
                  {columns.map((column) => (
                    <th
                      key={column.title}
                      className={`font-medium ${classesOf(column)} ${column.width ?? ''}`}
                    >
                      {column.title}
                    </th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {items.map((item) => (
                  <tr key={item.id} className="relative h-11 border-b has-[a]:hover:bg-sunken">
                    {columns.map((column) => (
                      <td key={column.title} className={`py-1.5 ${classesOf(column)}`}>
                        {column.cell(item)}
                      </td>
                    ))}
                  </tr>
                ))}
              </tbody>
            </table>
            {pages.hasNextPage && (
              <div className="p-4 text-center">
                <ShowMore query={pages} />
              </div>
            )}
          </>
        )
      }
    </Loaded>
  );
}

/** A link that makes its whole row clickable. */
export function RowLink({ href, children }: { href: string; children: ReactNode }): ReactNode {
  return (
    <Link href={href} prefetch={false} className="font-medium after:absolute after:inset-0">
      {children}
    </Link>
  );
}

export function TwoLines({ below, children }: { below: ReactNode; children: ReactNode }): ReactNode {
  return (
    <>
      <div className="truncate">{children}</div>
      <div className="truncate text-muted text-small">{below}</div>
    </>
  );
}
