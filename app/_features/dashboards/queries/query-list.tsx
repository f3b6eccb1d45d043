import { useMutation } from '@tanstack/react-query';
import { PencilIcon, Trash2Icon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { request, useRefresh } from '@/app/_api/graphql';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { IconButton } from '@/app/_ui/button';
import { ConfirmDialog } from '@/app/_ui/confirm-button';
import { Dialog } from '@/app/_ui/dialog';
import { SectionHeader } from '@/app/_ui/header';
import { Table } from '@/app/_ui/table';
import { SOURCES, type Source } from '@/model/dashboards/query';
import { DELETE_QUERY, SAVED_QUERIES, type SavedQuery } from '../tiles/documents';
import { QueryForm } from './query-form';
import { draftOf, QUERIES_KEY, useSaveQuery } from './saving';

function QueryDialog({ query, onClose }: { query: SavedQuery; onClose(): void }): ReactNode {
  const [draft, setDraft] = useState(() => draftOf(query));
  const saveQuery = useSaveQuery();
  const saving = useMutation({ mutationFn: () => saveQuery(draft), onSuccess: onClose });
  return (
    <Dialog title="Edit query" size="panes" onClose={onClose}>
      <QueryForm
        tile={{ title: draft.name, kind: 'TABLE' }}
        range="week"
        submit="Save"
        onChange={setDraft}
        {...{ draft, saving, onClose }}
      />
    </Dialog>
  );
}

/** Queries are made with a tile, so there is nothing to show before the first. */
export function QueryList(): ReactNode {
  const refresh = useRefresh(...QUERIES_KEY);
  const [edited, setEdited] = useState<SavedQuery>();
  const [deleting, setDeleting] = useState<SavedQuery>();
  const pages = usePages([...QUERIES_KEY, 'list'], pagesOf(SAVED_QUERIES));

  if (pages.isPending || pages.data?.length === 0) return null;
  return (
    <div className="mt-6">
      <SectionHeader title="Saved queries" />
      <Table
        label="Saved queries"
        pages={pages}
        empty={null}
        columns={[
          { title: 'Name', cell: ({ name }) => <span className="font-medium">{name}</span> },
          { title: 'Source', minor: true, cell: ({ source }) => SOURCES[source as Source] },
          {
            title: 'Shown on',
            cell: ({ dashboards }) =>
              dashboards.map(({ name }) => name).join(', ') || (
                <span className="text-muted">No dashboard</span>
              ),
          },
          {
            title: 'Actions',
            width: 'w-26',
            cell: (query) =>
              query.definition && (
                <div className="flex">
                  <IconButton
                    label={`Edit ${query.name}`}
                    Icon={PencilIcon}
                    onClick={() => setEdited(query)}
                  />
                  <IconButton
                    label={`Delete ${query.name}`}
                    Icon={Trash2Icon}
                    onClick={() => setDeleting(query)}
                  />
                </div>
              ),
          },
        ]}
      />
      {edited && <QueryDialog query={edited} onClose={() => setEdited(undefined)} />}
      {deleting && (
        <ConfirmDialog
          label="Delete"
          question={`Delete ${deleting.name}?`}
          action={() => request(DELETE_QUERY, { id: deleting.id }).then(refresh)}
          onClose={() => setDeleting(undefined)}
        >
          This cannot be undone.
        </ConfirmDialog>
      )}
    </div>
  );
}
