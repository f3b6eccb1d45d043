import { type ReactNode, useMemo, useState } from 'react';
import { graphql, request, useRefresh } from '@/app/_api/graphql';
import { usePages } from '@/app/_api/use-pages';
import { asProcessFile } from '@/app/_features/graph/describe';
import { Button } from '@/app/_ui/button';
import { ConfirmButton } from '@/app/_ui/confirm-button';
import { Dialog, DialogActions } from '@/app/_ui/dialog';
import { Empty, Loaded } from '@/app/_ui/states';
import { Time } from '@/app/_ui/time';
import type { Session } from '../draft/session';
import { DifferenceView } from './difference-view';
import { ReplaceDialog } from './replace-dialog';
import { useHasUnpublishedWork } from './use-published';

const HISTORY = graphql(`
  query History($id: ID!, $after: String) {
    process(id: $id) { versions(first: 15, after: $after) { nodes { number createdAt file } pageInfo { hasNextPage endCursor } } }
  }
`);

const ROLL_BACK = graphql(`
  mutation RollBackInEditor($id: ID!, $version: Int!) { rollBackProcess(id: $id, version: $version) { draft draftRevision } }
`);

const ENTRY = 'shrink-0 rounded-md px-2.5 py-1.5 text-left hover:bg-hover aria-pressed:bg-hover';

export function History({ session }: { session: Session }): ReactNode {
  const { processId: id, file: draft, isReadOnly, edit, say, show } = session.store.getState();
  const pages = usePages(
    ['process', id, 'history'],
    async (after) => (await request(HISTORY, { id, after })).process?.versions,
  );
  const refresh = useRefresh('process', id);
  const hasUnpublishedWork = useHasUnpublishedWork();
  const [isAsking, setAsking] = useState(false);
  // The draft stands first, and each entry is compared with the one after it.
  const [position, choose] = useState(0);
  const files = useMemo(
    () => [draft, ...(pages.data ?? []).map(({ file }) => asProcessFile(file))],
    [draft, pages.data],
  );
  const [after = draft, before] = files.slice(position);
  const number = pages.data?.[position - 1]?.number;

  function restore(): void {
    edit(({ name }) => ({ ...after, name }));
    show(undefined);
  }
  async function rollBack(version: number): Promise<void> {
    const saved = await session.autosave.flush();
    const { rollBackProcess: now } = await request(ROLL_BACK, { id, version });
    if (saved && saved.revision !== now.draftRevision) {
      const file = asProcessFile(now.draft);
      edit(() => file);
      session.autosave.resolve({ file, revision: now.draftRevision }, file);
    }
    show(undefined);
    say(`Version ${version} is published again.`, 'good');
    await refresh();
  }
  return (
    <Dialog title="Version history" size="wide" onClose={() => show(undefined)}>
      <div className="flex min-h-0 flex-1 gap-3 max-md:flex-col">
        <Loaded query={pages}>
          {(versions) =>
            versions.length === 0 ? (
              <Empty title="No versions yet">Publish the draft, and it becomes version 1.</Empty>
            ) : (
              <>
                <div className="flex shrink-0 gap-0.5 overflow-auto md:w-44 md:flex-col">
                  <button
                    type="button"
                    aria-pressed={position === 0}
                    onClick={() => choose(0)}
                    className={ENTRY}
                  >
                    <span className="block font-medium">Draft</span>
                    <span className="text-muted text-small">On the canvas</span>
                  </button>
                  {versions.map((version, index) => (
                    <button
                      key={version.number}
                      type="button"
                      aria-pressed={position === index + 1}
                      className={ENTRY}
                      onClick={() => {
                        choose(index + 1);
                        if (index === versions.length - 1 && pages.hasNextPage) void pages.fetchNextPage();
                      }}
                    >
                      <span className="block font-medium">
                        Version {version.number}{' '}
                        {index === 0 && <span className="font-normal text-good text-small">in use</span>}
                      </span>
                      <span className="text-muted text-small">
                        <Time at={version.createdAt} />
                      </span>
                    </button>
                  ))}
                  {pages.hasNextPage && (
                    <Button look="quiet" onClick={() => pages.fetchNextPage()}>
                      Show more
                    </Button>
                  )}
                </div>
                <DifferenceView
                  key={position}
                  before={before ?? { ...after, nodes: [], edges: [] }}
                  after={after}
                />
              </>
            )
          }
        </Loaded>
      </div>
      <DialogActions>
        {before && (
          <p className="mr-auto self-center text-muted max-md:hidden">
            Compared with version {pages.data?.[position]?.number}.
          </p>
        )}
        <Button onClick={() => show(undefined)}>Close</Button>
        {!isReadOnly && number !== undefined && (
          <Button onClick={hasUnpublishedWork ? () => setAsking(true) : restore}>Use as the draft</Button>
        )}
        {isAsking && <ReplaceDialog replace={restore} onClose={() => setAsking(false)} />}
        {!isReadOnly && position > 1 && (
          <ConfirmButton
            label="Roll back"
            question={`Roll back to version ${number}?`}
            action={() => rollBack(number as number)}
          >
            It is published as a new version. A draft with unpublished changes stays as it is. Runs that exist
            keep their version.
          </ConfirmButton>
        )}
      </DialogActions>
    </Dialog>
  );
}
