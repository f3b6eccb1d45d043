import { FlaskConicalIcon, HistoryIcon, SettingsIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button, IconButton } from '@/app/_ui/button';
import { PageHeader } from '@/app/_ui/header';
import { MoreMenu } from '@/app/_ui/menu';
import { hasUnpublishedChanges } from '@/engine/compile/same-file';
import { isTrigger } from '../graph/outline';
import { StartButton } from '../runs/start-button';
import { COMMANDS, itemsOf, useEditorHandle } from './commands/commands';
import type { Session } from './draft/session';
import { findingsOf } from './edits/problems';
import { ProblemList } from './problem-list';
import { SaveLabel } from './save-notices';
import { useDraftTest } from './state/outcomes';
import { useEditor } from './state/store';
import { usePublish, usePublished } from './versions/use-published';

export function EditorHeader({ session }: { session: Session }): ReactNode {
  const file = useEditor((state) => state.file);
  const editor = useEditorHandle()();
  const { processId, isReadOnly, show } = editor;
  const [isListingProblems, setListingProblems] = useState(false);
  const [published, publish, test] = [usePublished(), usePublish(session), useDraftTest()];
  const isPublished = !hasUnpublishedChanges(file, published?.file);
  const unlessProblems = (act: () => void) => () =>
    findingsOf(file).problems.length > 0 ? setListingProblems(true) : act();

  const versionLabel = published
    ? `${isPublished ? 'Published as' : 'Changed since'} version ${published.number}`
    : 'Not published';
  const badge = (
    <>
      {published !== undefined && (
        <span className="rounded-md bg-hover px-1.5 py-0.5 text-muted text-small">{versionLabel}</span>
      )}
      {isReadOnly ? (
        <span className="text-muted text-small">Read only</span>
      ) : (
        <SaveLabel session={session} />
      )}
    </>
  );
  return (
    <PageHeader title="Editor" parent={{ title: file.name, href: `/processes/${processId}` }} badge={badge}>
      <ProblemList isOpen={isListingProblems} setOpen={setListingProblems} />
      <div className="flex">
        <span className="flex max-sm:hidden">
          <IconButton
            label="Process settings"
            Icon={SettingsIcon}
            onClick={() => show({ kind: 'settings' })}
          />
          <IconButton label="Version history" Icon={HistoryIcon} onClick={() => show({ kind: 'history' })} />
        </span>
        <MoreMenu
          items={itemsOf(
            [COMMANDS.settings, COMMANDS.history, COMMANDS.import, COMMANDS.export, COMMANDS.menu],
            editor,
          )}
        />
      </div>
      {!isReadOnly && (
        <>
          <Button
            title="Runs the draft on its sample, with effects held back"
            disabled={test.isPending}
            onClick={unlessProblems(test.mutate)}
          >
            <FlaskConicalIcon size={14} className="max-sm:hidden" /> Test
          </Button>
          {isPublished ? (
            <StartButton processId={processId} sample={file.nodes.find(isTrigger)?.config?.sample ?? {}} />
          ) : (
            <Button look="primary" disabled={publish.isPending} onClick={unlessProblems(publish.mutate)}>
              Publish
            </Button>
          )}
        </>
      )}
    </PageHeader>
  );
}
