import { type ReactNode, useEffect } from 'react';
import { useRootField } from '@/app/_api/graphql';
import { DATABASES, TABLES } from '@/app/_features/databases/documents';
import { QueryBox } from '@/app/_features/databases/query-box';
import { Button } from '@/app/_ui/button';
import { errorAbout } from '@/app/_ui/field';
import { Select } from '@/app/_ui/select';
import type { FieldsProps } from './filters';

export default function SqlFields({
  query,
  onChange,
  onRun,
  error,
}: FieldsProps<'sql'> & { onRun(): void }): ReactNode {
  const { connection } = query;
  const databases = useRootField(['databases', 'choices'], DATABASES, {}).data?.nodes;
  const database = databases?.find(({ name }) => name === connection);
  const tables = useRootField(
    ['databases', 'choices', connection],
    TABLES,
    { connection },
    { enabled: Boolean(database), retry: false },
  ).data;
  const first = databases?.[0]?.name;
  useEffect(() => {
    if (!connection && first) onChange({ ...query, connection: first });
  });
  if (!connection)
    return (
      databases?.length === 0 && (
        <p className="col-span-2 text-muted">
          There is no connection to a SQL database yet. Add one under Settings.
        </p>
      )
    );
  const names = [...(databases ?? []).map(({ name }) => name), connection];
  const fault = errorAbout(error, 'query');
  return (
    <>
      <Select
        label="Connection"
        value={connection}
        options={Object.fromEntries(names.map((name) => [name, name]))}
        onChange={(picked) => onChange({ ...query, connection: picked })}
      />
      <div className="col-span-2 space-y-2 [&_.cm-content]:min-h-28!">
        <QueryBox
          value={query.query}
          onChange={(text) => onChange({ ...query, query: text })}
          database={database ?? { type: '' }}
          {...{ tables, onRun }}
        />
        {fault && (
          <p role="alert" className="text-bad text-small">
            {fault}
          </p>
        )}
        <div className="flex items-start justify-between gap-3">
          <p className="text-muted text-small">
            Use the time range as <code>placed &gt;= :from AND placed &lt; :to</code>. On the viewer's clock
            it is <code>:localFrom</code> and <code>:localTo</code>, in <code>:timeZone</code>.
          </p>
          <Button onClick={onRun}>Run</Button>
        </div>
      </div>
    </>
  );
}
