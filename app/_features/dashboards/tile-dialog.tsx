import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { TimeRange } from '@/app/_ui/charts/time-range';
import { Dialog } from '@/app/_ui/dialog';
import { Field } from '@/app/_ui/field';
import { namesById, Select } from '@/app/_ui/select';
import { Loaded } from '@/app/_ui/states';
import { BLANK, useAllowedSources, withTime } from './queries/query-fields';
import { QueryForm } from './queries/query-form';
import { draftOf, type QueryDraft, useSavedQueries, useSaveQuery } from './queries/saving';
import type { SavedQuery, Tile } from './tiles/documents';

export type TileContent = Pick<Tile, 'title' | 'kind' | 'queryId'>;

interface Props {
  /** Undefined for a new one. */
  tile: TileContent | undefined;
  range: TimeRange;
  onDone(content: TileContent): void;
  onClose(): void;
}

const KINDS: Record<Tile['kind'], string> = { NUMBER: 'Number', LINE: 'Line', BAR: 'Bar', TABLE: 'Table' };

function TileForm({ tile, queries, onDone, ...props }: Props & { queries: SavedQuery[] }): ReactNode {
  const [firstSource] = useAllowedSources();
  const [title, setTitle] = useState(tile?.title ?? '');
  const [kind, setKind] = useState(tile?.kind ?? 'NUMBER');
  function draftFor(id: string | undefined): QueryDraft {
    const saved = queries.find((query) => query.id === id);
    if (saved) return draftOf(saved);
    return {
      saved: null,
      name: '',
      definition: firstSource ? withTime(BLANK[firstSource], kind === 'LINE' || kind === 'BAR') : null,
    };
  }
  const [draft, setDraft] = useState(() => draftFor(tile?.queryId));
  const saveQuery = useSaveQuery();
  const saving = useMutation({
    mutationFn: () => saveQuery({ ...draft, name: draft.name || title }),
    onSuccess: (queryId) => onDone({ title, kind, queryId }),
  });

  /** A new query follows what suits the kind. A saved one may be another tile's too, and stays. */
  function changeKind(chosen: Tile['kind']): void {
    setKind(chosen);
    const { saved, definition } = draft;
    if (saved || !definition || definition.source === 'sql' || chosen === 'TABLE') return;
    const overTime = chosen === 'LINE' || (chosen === 'BAR' && !definition.splitBy);
    setDraft({ ...draft, definition: withTime(definition, overTime) });
  }
  return (
    <QueryForm
      tile={{ title, kind }}
      usualName={title}
      submit={tile ? 'Apply' : 'Add'}
      onChange={setDraft}
      {...{ draft, saving }}
      {...props}
    >
      <Field
        label="Title"
        required
        pattern=".*\S.*"
        maxLength={200}
        autoFocus
        value={title}
        onChange={({ target }) => setTitle(target.value)}
      />
      <Select
        label="Show as"
        value={kind}
        options={KINDS}
        onChange={(picked) => changeKind(picked as Tile['kind'])}
      />
      <hr className="col-span-2 my-1" />
      <Select
        label="Saved query"
        value={draft.saved?.id ?? ''}
        options={{ '': 'A new query', ...namesById(queries) }}
        onChange={(picked) => setDraft(draftFor(picked))}
      />
    </QueryForm>
  );
}

export function TileDialog(props: Props): ReactNode {
  return (
    <Dialog title={props.tile ? 'Edit tile' : 'Add a tile'} size="panes" onClose={props.onClose}>
      <Loaded query={useSavedQueries()}>{(queries) => <TileForm queries={queries} {...props} />}</Loaded>
    </Dialog>
  );
}
