import { ChevronRightIcon, KeyRoundIcon, Rows3Icon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useRootField } from '@/app/_api/graphql';
import { IconButton } from '@/app/_ui/button';
import { CONTROL } from '@/app/_ui/field';
import { Empty } from '@/app/_ui/states';
import { grouped } from '@/model/limits';
import { COLUMNS, type Database, type DatabaseTable } from './documents';

const MAX_SHOWN = 200;

interface Props {
  database: Database;
  onShow(table: DatabaseTable): void;
}

function Columns({ database, table }: { database: Database; table: string }): ReactNode {
  const { data, error } = useRootField(
    ['database', database.id, 'columns', table],
    COLUMNS,
    { connection: database.name, table },
    { retry: false },
  );
  if (!data)
    return (
      <p role="status" className={`pb-2 pl-7 text-small ${error ? 'text-bad' : 'text-muted'}`}>
        {error?.message ?? 'Loading…'}
      </p>
    );
  return (
    <ul aria-label={`Columns of ${table}`} className="pr-2 pb-2 pl-7 text-small">
      {data.map(({ name, type, isNullable, isKey }) => (
        <li
          key={name}
          title={`${name} ${type}${isNullable ? '' : ' not null'}`}
          className="flex h-6 items-center gap-1.5"
        >
          <span className="max-w-[60%] shrink-0 truncate font-mono">{name}</span>
          {isKey && <KeyRoundIcon size={11} role="img" aria-label="Key" className="shrink-0 text-muted" />}
          <span className="ml-auto truncate text-muted">{type}</span>
        </li>
      ))}
    </ul>
  );
}

function Branch({ database, table, onShow }: Props & { table: DatabaseTable }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <li>
      <div className="flex items-center">
        <button
          type="button"
          aria-expanded={isOpen}
          title={table.path}
          onClick={() => setOpen(!isOpen)}
          className="flex h-8 min-w-0 flex-1 items-center gap-1.5 rounded-md px-2 text-left hover:bg-hover"
        >
          <ChevronRightIcon size={13} className={`shrink-0 text-muted ${isOpen ? 'rotate-90' : ''}`} />
          <span className="truncate">{table.path}</span>
          {table.isView && <span className="text-muted text-small">view</span>}
        </button>
        <IconButton label={`Show rows of ${table.path}`} Icon={Rows3Icon} onClick={() => onShow(table)} />
      </div>
      {isOpen && <Columns database={database} table={table.path} />}
    </li>
  );
}

export function TableTree({ tables, ...props }: Props & { tables: DatabaseTable[] }): ReactNode {
  const [search, setSearch] = useState('');
  if (tables.length === 0)
    return <Empty title="No tables">The connection's user can see none in this database.</Empty>;
  const found = tables.filter(({ path }) => path.toLowerCase().includes(search.trim().toLowerCase()));
  return (
    <div className="flex flex-col gap-2 p-2 md:p-4 md:pr-2">
      <input
        type="search"
        aria-label="Search tables"
        placeholder="Search tables"
        value={search}
        onChange={({ target }) => setSearch(target.value)}
        className={`h-8 placeholder:text-muted md:mr-2 ${CONTROL}`}
      />
      <ul>
        {found.slice(0, MAX_SHOWN).map((table) => (
          <Branch key={table.quoted} table={table} {...props} />
        ))}
      </ul>
      <p role="status" className="px-2 text-muted text-small empty:hidden">
        {found.length === 0 && 'No table has that name.'}
        {found.length > MAX_SHOWN && `Search to find the other ${grouped(found.length - MAX_SHOWN)}.`}
      </p>
    </div>
  );
}
