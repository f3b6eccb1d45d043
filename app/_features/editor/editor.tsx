import { ReactFlowProvider } from '@xyflow/react';
import { PlusIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/app/_ui/button';
import { Empty } from '@/app/_ui/states';
import { Canvas } from './canvas/canvas';
import { Message } from './canvas/message';
import { OutcomeLabel } from './canvas/outcome-label';
import { Toolbar } from './canvas/toolbar';
import { CommandMenu, ConnectPicker, Palette } from './commands/pickers';
import { useShortcuts } from './commands/use-shortcuts';
import type { Session } from './draft/session';
import { EditorHeader } from './header';
import { OpenNode } from './open-node';
import { OtherTabNotice } from './other-tab-notice';
import { SaveNotices } from './save-notices';
import { SettingsDialog } from './settings-dialog';
import { useFirstOutcome } from './state/outcomes';
import { EditorContext, useEditor, useEditorStore } from './state/store';
import { History } from './versions/history';
import { ImportDialog } from './versions/import-dialog';

function Overlays({ session }: { session: Session }): ReactNode {
  const overlay = useEditor((state) => state.overlay);
  switch (overlay?.kind) {
    case 'node':
      return <OpenNode id={overlay.id} />;
    case 'palette':
      return <Palette slot={overlay.slot} />;
    case 'connect':
      return <ConnectPicker from={overlay.from} />;
    case 'commands':
      return <CommandMenu />;
    case 'history':
      return <History session={session} />;
    case 'settings':
      return <SettingsDialog />;
    case 'import':
      return <ImportDialog />;
    default:
      return null;
  }
}

function FirstStep(): ReactNode {
  const { isReadOnly, show } = useEditorStore().getState();
  const isEmpty = useEditor(({ file }) => file.nodes.length === 0);
  if (!isEmpty) return null;
  const action = !isReadOnly && (
    <Button look="primary" onClick={() => show({ kind: 'palette', slot: {} })}>
      <PlusIcon size={14} /> Choose a trigger
    </Button>
  );
  return (
    <div className="absolute inset-x-0 top-1/4">
      <Empty title="What starts this process?" action={action}>
        A webhook, a schedule, a form or a click. You can also paste nodes from another process.
      </Empty>
    </div>
  );
}

function Workspace({ session }: { session: Session }): ReactNode {
  useShortcuts();
  useFirstOutcome();
  return (
    <>
      <EditorHeader session={session} />
      <SaveNotices session={session} />
      <OtherTabNotice session={session} />
      <div className="relative isolate min-h-96 flex-1">
        <Toolbar />
        <OutcomeLabel />
        <div className="absolute inset-0">
          <Canvas />
        </div>
        <FirstStep />
        <Message />
      </div>
      <Overlays session={session} />
    </>
  );
}

export function Editor({ session }: { session: Session }): ReactNode {
  return (
    <EditorContext value={session.store}>
      <ReactFlowProvider>
        <Workspace session={session} />
      </ReactFlowProvider>
    </EditorContext>
  );
}
