import { type UseMutationResult, useQuery, useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { ApiError, request } from '@/app/_api/graphql';
import { Button, SubmitButton } from '@/app/_ui/button';
import type { TimeRange } from '@/app/_ui/charts/time-range';
import { DialogActions } from '@/app/_ui/dialog';
import { errorAbout, Field } from '@/app/_ui/field';
import { Form } from '@/app/_ui/form';
import type { Json } from '@/lib/json';
import type { QueryDefinition } from '@/model/dashboards/query';
import { PREVIEW, type Tile } from '../tiles/documents';
import { ResultView } from '../tiles/result-view';
import { rangeNow } from '../tiles/viewing';
import { BLANK, QueryFields, withTime } from './query-fields';
import type { QueryDraft } from './saving';

interface Props {
  draft: QueryDraft;
  onChange(draft: QueryDraft): void;
  /** How the preview is shown. */
  tile: Pick<Tile, 'title' | 'kind'>;
  range: TimeRange;
  /** The name that it gets if it is given none. */
  usualName?: string;
  submit: string;
  saving: UseMutationResult<unknown, Error, void>;
  onClose(): void;
  /** Fields above those of the query. */
  children?: ReactNode;
}

const PREVIEW_KEY = 'dashboard preview';
const FIELDS_WITH_ERRORS = ['name', 'query', 'gtin'];

function Preview({
  query,
  tile,
  range,
}: { query: QueryDefinition } & Pick<Props, 'tile' | 'range'>): ReactNode {
  const answer = useQuery({
    queryKey: [PREVIEW_KEY, query, range],
    queryFn: async () =>
      (await request(PREVIEW, { definition: query as Json, range: rangeNow(range) })).previewQuery,
    retry: false,
    refetchOnWindowFocus: false,
    gcTime: 0,
  });
  return <ResultView title={tile.title} kind={tile.kind} answer={answer} />;
}

/** A query's fields beside its result. SQL is sent only when asked, since half of a statement can be a costly one. */
export function QueryForm({
  draft,
  onChange,
  tile,
  range,
  usualName,
  submit,
  saving,
  onClose,
  children,
}: Props): ReactNode {
  const { saved, definition } = draft;
  const [ran, setRan] = useState<{ query: QueryDefinition; id: string | undefined }>();
  const client = useQueryClient();
  const stored = saved?.source === 'sql' ? (saved.definition as QueryDefinition) : undefined;
  const previewed =
    definition?.source === 'sql' ? (ran && ran.id === saved?.id ? ran.query : stored) : definition;
  const change = (query: QueryDefinition): void => onChange({ ...draft, definition: query });
  const shownOn = saved?.dashboards.map(({ name }) => name).join(', ');
  const { error } = saving;
  const isBesideField = error instanceof ApiError && FIELDS_WITH_ERRORS.includes(error.field ?? '');
  function run(query: QueryDefinition): void {
    setRan({ query, id: saved?.id });
    void client.resetQueries({ queryKey: [PREVIEW_KEY, query] });
  }
  return (
    <Form onSubmit={() => saving.mutate()} className="flex min-h-0 flex-1 flex-col whitespace-normal">
      <div className="-m-1 grid min-h-0 flex-1 gap-6 overflow-y-auto p-1 max-md:content-start md:grid-cols-2">
        <div className="grid grid-cols-2 content-start gap-3">
          {children}
          {definition ? (
            <>
              <Field
                label="Query name"
                value={draft.name}
                placeholder={usualName}
                required={!usualName}
                error={errorAbout(error, 'name')}
                onChange={({ target }) => onChange({ ...draft, name: target.value })}
              />
              <QueryFields
                query={definition}
                error={error}
                onChange={change}
                onSourceChange={(source) =>
                  change(withTime(BLANK[source], tile.kind === 'LINE' || tile.kind === 'BAR'))
                }
                onRun={() => run(definition)}
              />
              {shownOn && (
                <p className="col-span-2 text-muted text-small">
                  A change to this query shows at once on {shownOn}.
                </p>
              )}
            </>
          ) : (
            <p className="col-span-2 text-muted">Your tags do not let you see this query or its data.</p>
          )}
        </div>
        <section aria-label="Preview" className="h-80 min-w-0 rounded-lg border p-4">
          {previewed ? (
            <Preview query={previewed} tile={tile} range={range} />
          ) : (
            <p className="grid h-full place-items-center text-muted">
              {definition ? 'Run the query to see its result.' : 'No preview'}
            </p>
          )}
        </section>
      </div>
      {error && !isBesideField && (
        <p role="alert" className="mt-3 text-bad">
          {error.message}
        </p>
      )}
      <DialogActions>
        <Button onClick={onClose}>Cancel</Button>
        <SubmitButton disabled={saving.isPending || !(definition || saved)}>{submit}</SubmitButton>
      </DialogActions>
    </Form>
  );
}
