import { ReactFlowProvider } from '@xyflow/react';
import type { ReactNode } from 'react';
import { Canvas } from './canvas/canvas';
import type { Session } from './draft/session';
import { OpenNode } from './open-node';
import { EditorContext, useEditor } from './store';

function Overlays(): ReactNode {
  const overlay = useEditor((state) => state.overlay);
  return overlay?.kind === 'node' && <OpenNode id={overlay.id} />;
}

export function Editor({ session }: { session: Session }): ReactNode {
  return (
    <EditorContext value={session.store}>
      <ReactFlowProvider>
        <div className="relative min-h-96 flex-1">
          <div className="absolute inset-0">
            <Canvas />
          </div>
        </div>
        <Overlays />
      </ReactFlowProvider>
    </EditorContext>
  );
}
