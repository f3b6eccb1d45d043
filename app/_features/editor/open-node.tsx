import { lazy, type ReactNode, Suspense, useMemo } from 'react';
import { changeNode } from './edits/change';
import { findingsOf } from './edits/problems';
import { NodeFacts } from './node-facts';
import { livePins, useEditor, useEditorStore } from './state/store';

// The panel brings the code editor, which the canvas can open without.
const NodePanel = lazy(async () => ({ default: (await import('./panel/node-panel')).NodePanel }));

export function OpenNode({ id }: { id: string }): ReactNode {
  const { processId, isReadOnly, edit, rename, pin, show, select } = useEditorStore().getState();
  const file = useEditor((state) => state.file);
  const pins = useEditor((state) => state.pins);
  const pinnedFiles = useEditor((state) => state.pinnedFiles);
  const pinned = useMemo(() => livePins({ file, pins }), [file, pins]);
  const node = file.nodes.find((each) => each.id === id);
  if (!node) return null;
  if (isReadOnly) return <NodeFacts node={node} onClose={() => show(undefined)} />;
  return (
    <Suspense>
      <NodePanel
        processId={processId}
        file={file}
        node={node}
        problems={findingsOf(file).problems.filter((problem) => problem.node === id)}
        pinned={pinned}
        pinnedFiles={pinnedFiles}
        onPin={pin}
        onChange={(changed) => edit((current) => changeNode(current, changed), `change ${changed.id}`)}
        onRename={(names) => rename(id, names)}
        onOpen={(other) => {
          select([other]);
          show({ kind: 'node', id: other });
        }}
        onClose={() => show(undefined)}
      />
    </Suspense>
  );
}
