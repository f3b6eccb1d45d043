import { memo, type ReactNode, useState } from 'react';
import { Segments, TextButton } from '@/app/_features/config-form/controls/parts';
import { comparedAs } from '@/app/_features/config-form/controls/rule-model';
import { abbreviate, fieldsIn, type Key, spell } from '@/app/_features/config-form/expression/environment';
import { CopyButton } from '@/app/_ui/copy';
import { isObject, type Json, ownField } from '@/lib/json';
import { DataTree, FieldChip } from './data-tree';

const VIEWS = ['Tree', 'Table', 'Schema', 'JSON'] as const;
const ROWS_AT_A_TIME = 50;
const MAX_COLUMNS = 30;
const MAX_JSON_LENGTH = 50_000;

interface Props {
  value: Json;
  root?: string | undefined;
}

function DataTable({ value, root }: Props): ReactNode {
  const [shown, setShown] = useState(ROWS_AT_A_TIME);
  const rows = Array.isArray(value) ? value : [value];
  const page = rows.slice(0, shown);
  const names = [...new Set(page.flatMap((row) => (isObject(row) ? Object.keys(row) : [])))];
  const columns = names.slice(0, MAX_COLUMNS);
  const before: Key[] = Array.isArray(value) ? [0] : [];
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls sideways, also by keyboard. */}
      <div tabIndex={0} className="overflow-x-auto rounded-md border bg-surface">
        <table className="w-full whitespace-nowrap text-left">
          <thead>
            <tr>
              {columns.length === 0 && <th className="px-2 py-1 font-normal text-muted">value</th>}
              {columns.map((name) => (
                <th key={name} className="px-2 py-1 font-normal">
                  <FieldChip root={root} keys={[...before, name]}>
                    {name}
                  </FieldChip>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {[...page.entries()].map(([at, row]) => (
              <tr key={at} className="border-t *:max-w-48 *:truncate *:px-2 *:py-1">
                {isObject(row) && columns.length > 0 ? (
                  columns.map((name) => <td key={name}>{abbreviate(ownField(row, name), 1)}</td>)
                ) : (
                  <td colSpan={columns.length || 1}>{abbreviate(row)}</td>
                )}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div className="mt-1 font-sans text-muted">
        {names.length > MAX_COLUMNS && <p>The tree has {names.length - MAX_COLUMNS} more fields.</p>}
        {rows.length > shown && (
          <TextButton onClick={() => setShown(shown + ROWS_AT_A_TIME)}>
            Show more ({(rows.length - shown).toLocaleString()} left)
          </TextButton>
        )}
      </div>
    </>
  );
}

function DataSchema({ value, root }: Props): ReactNode {
  const fields = fieldsIn(value).map((field) => ({
    ...field,
    path: spell('', field.keys).replace(/^\./, ''),
  }));
  if (fields.length === 0) return <p className="text-muted">{comparedAs(value) ?? 'nil'}</p>;
  return (
    <ul className="space-y-0.5">
      {fields
        .toSorted((first, second) => first.path.localeCompare(second.path))
        .map(({ keys, path, value: part }) => (
          <li key={path} className="flex items-center justify-between gap-2">
            <FieldChip root={root} keys={keys}>
              {path}
            </FieldChip>
            <span className="font-sans text-muted">{comparedAs(part) ?? 'nil'}</span>
          </li>
        ))}
    </ul>
  );
}

function DataJson({ value }: Props): ReactNode {
  const text = JSON.stringify(value, null, 2);
  return (
    <pre className="wrap-anywhere whitespace-pre-wrap">
      {text.slice(0, MAX_JSON_LENGTH)}
      {text.length > MAX_JSON_LENGTH && `\n… (${text.length.toLocaleString()} characters; copy for all)`}
    </pre>
  );
}

/** A value in four views. With `root`, its fields can be clicked or dragged into a parameter. */
export const DataViews = memo(function DataViews({ name, ...props }: Props & { name: string }): ReactNode {
  const [view, setView] = useState<(typeof VIEWS)[number]>('Tree');
  return (
    <div className="flex min-w-0 flex-col gap-2">
      <div className="flex items-center justify-between">
        <Segments label={`View of the ${name}`} options={VIEWS} value={view} onChange={setView} />
        <CopyButton label={name} text={() => JSON.stringify(props.value, null, 2)} />
      </div>
      <div className="font-mono text-small">
        {view === 'Tree' && <DataTree value={props.value} root={props.root} keys={[]} />}
        {view === 'Table' && <DataTable {...props} />}
        {view === 'Schema' && <DataSchema {...props} />}
        {view === 'JSON' && <DataJson {...props} />}
      </div>
    </div>
  );
});
