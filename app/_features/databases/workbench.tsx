import { useMutation } from '@tanstack/react-query';
import { PlayIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { request, useRootField } from '@/app/_api/graphql';
import { usePageMemory } from '@/app/_api/page-memory';
import { Button } from '@/app/_ui/button';
import { Empty, Loaded, Loading, Notice } from '@/app/_ui/states';
import { type Database, type DatabaseTable, QUERY, TABLES } from './documents';
import { QueryBox } from './query-box';
import { ResultGrid } from './result-grid';
import { TableTree } from './table-tree';

function firstRowsOf({ quoted }: DatabaseTable, { type }: Database): string {
  if (type === 'sqlserver') return `SELECT TOP 100 * FROM ${quoted}`;
  return `SELECT * FROM ${quoted} ${type === 'oracle' ? 'FETCH FIRST 100 ROWS ONLY' : 'LIMIT 100'}`;
}

export function Workbench({ database }: { database: Database }): ReactNode {
  const connection = database.name;
  const memory = usePageMemory();
  const [text, setText] = useState(memory.get(`query:${database.id}`) ?? '');
  const tables = useRootField(['database', database.id, 'tables'], TABLES, { connection }, { retry: false });
  const { mutate, data, error, isPending } = useMutation({
    mutationFn: async (query: string) => (await request(QUERY, { connection, query })).queryDatabase,
  });
  const canRun = text.trim() !== '' && !isPending;

  function type(typed: string): void {
    memory.set(`query:${database.id}`, typed);
    setText(typed);
  }
  function show(table: DatabaseTable): void {
    const query = firstRowsOf(table, database);
    // What someone has written is not replaced.
    if (text.trim() === '' || tables.data?.some((each) => firstRowsOf(each, database) === text)) type(query);
    mutate(query);
  }
  return (
    <div className="flex flex-1 flex-col lg:min-h-0 lg:flex-row">
      <section
        aria-label="Tables"
        className="max-h-72 shrink-0 overflow-y-auto border-b lg:max-h-none lg:w-72 lg:border-r lg:border-b-0"
      >
        <Loaded query={tables}>
          {(all) => <TableTree database={database} tables={all} onShow={show} />}
        </Loaded>
      </section>
      <section aria-label="Console" className="flex min-w-0 flex-1 flex-col">
        <div className="flex flex-col gap-2 border-b p-4">
          <QueryBox
            value={text}
            onChange={type}
            onRun={() => canRun && mutate(text)}
            database={database}
            tables={tables.data}
          />
          <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
            <Button look="primary" title="Ctrl+Enter" disabled={!canRun} onClick={() => mutate(text)}>
              <PlayIcon size={13} /> Run
            </Button>
            <p className="wrap-anywhere text-muted text-small">Read-only, as {database.summary}</p>
          </div>
        </div>
        {isPending && <Loading />}
        {error && <Notice tone="bad">{error.message}</Notice>}
        {data && <ResultGrid result={data} />}
        {!isPending && !error && !data && (
          <Empty title="Nothing has run yet">Write a query, or show the rows of a table.</Empty>
        )}
      </section>
    </div>
  );
}
