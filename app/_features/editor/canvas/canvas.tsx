import {
  Background,
  type EdgeChange,
  type FinalConnectionState,
  MiniMap,
  type NodeChange,
  ReactFlow,
  SelectionMode,
  useReactFlow,
} from '@xyflow/react';
import { type MouseEvent as ReactMouseEvent, type ReactNode, useCallback, useState } from 'react';
import { BodyFrame } from '@/app/_features/graph/flow-parts';
import { cardSize, type Point } from '@/app/_features/graph/geometry';
import { KeepCentred } from '@/app/_features/graph/keep-centred';
import { portOf } from '@/app/_features/graph/node-card';
import { FIT_ALL } from '@/app/_features/graph/process-graph';
import { slotAfter } from '../edits/add';
import { connect, edgeOf } from '../edits/edges';
import { move } from '../edits/placing';
import { useEditorStore } from '../state/store';
import { useContextMenu } from './context-menu';
import { EditableEdge } from './editable-edge';
import { EditableNode } from './editable-node';
import { Note } from './note';
import { useElements } from './use-elements';

const NODE_TYPES = { card: EditableNode, frame: BodyFrame, note: Note };
const EDGE_TYPES = { flow: EditableEdge };
const NOTHING_DRAGGED: ReadonlyMap<string, Point> = new Map();
const ADDING_KEYS = ['Shift', 'Meta', 'Control'];
const GRID: [number, number] = [4, 4];
const PRO_OPTIONS = { hideAttribution: true };
/** A larger process opens at its beginning, since all of it would be too small to read. */
const MAX_NODES_FITTED = 12;

export function Canvas(): ReactNode {
  const store = useEditorStore();
  const flow = useReactFlow();
  const [dragged, setDragged] = useState(NOTHING_DRAGGED);
  const { nodes, edges } = useElements(dragged);
  const { isReadOnly, edit, show, select } = store.getState();
  const [menu, onContextMenu] = useContextMenu();
  const [fit] = useState(() => {
    const topmost = nodes.filter(({ type }) => type !== 'frame').sort((a, b) => a.position.y - b.position.y);
    return {
      ...FIT_ALL,
      padding: { x: '24px', y: '64px' } as const,
      nodes: topmost.length > MAX_NODES_FITTED ? topmost.slice(0, 8) : undefined,
    };
  });

  const onChanges = useCallback(
    (changes: Iterable<NodeChange | EdgeChange>): void => {
      const all = [...changes];
      const picks = all.filter((change) => change.type === 'select');
      if (picks.length > 0) {
        const selection = new Set(store.getState().selection);
        for (const { id, selected } of picks) selection[selected ? 'add' : 'delete'](id);
        select(selection);
      }
      const moved = all.filter((change) => change.type === 'position');
      if (moved.length === 0) return;
      const moves = new Map(moved.flatMap(({ id, position }) => (position ? [[id, position] as const] : [])));
      const isDropped = moved.every(({ dragging }) => !dragging);
      if (isDropped) edit((file) => move(file, moves), `move ${[...moves.keys()]}`);
      setDragged(isDropped ? NOTHING_DRAGGED : moves);
    },
    [store, edit, select],
  );

  function spotAt({ clientX, clientY }: { clientX: number; clientY: number }): Point {
    const { x, y } = flow.screenToFlowPosition({ x: clientX, y: clientY });
    return { x: x - cardSize().width / 2, y };
  }

  // An edge may be dropped anywhere on a card, and on the bare canvas it asks for a new node.
  function onConnectEnd(
    event: MouseEvent | TouchEvent,
    { fromHandle, toHandle }: FinalConnectionState,
  ): void {
    const pointer = 'changedTouches' in event ? event.changedTouches[0] : event;
    if (!fromHandle || !pointer) return;
    const card = document
      .elementFromPoint(pointer.clientX, pointer.clientY)
      ?.closest<HTMLElement>('.react-flow__node-card');
    const other = card?.dataset.id ?? toHandle?.nodeId;
    if (other === fromHandle.nodeId) return;
    if (fromHandle.type === 'source') {
      const from = { node: fromHandle.nodeId, port: portOf(fromHandle.id ?? '') };
      if (other) edit((file) => connect(file, edgeOf(from.node, from.port, other)));
      else show({ kind: 'palette', slot: { from, at: spotAt(pointer) } });
    } else if (other) {
      const port = toHandle?.id ? portOf(toHandle.id) : slotAfter(store.getState().file, other).from?.port;
      if (port !== undefined) edit((file) => connect(file, edgeOf(other, port, fromHandle.nodeId)));
    }
  }

  function onDoubleClick(event: ReactMouseEvent): void {
    const target = event.target as HTMLElement;
    const id = target.closest<HTMLElement>('.react-flow__node-card')?.dataset.id;
    if (id) show({ kind: 'node', id });
    else if (!isReadOnly && target.matches('.react-flow__pane'))
      show({ kind: 'palette', slot: { at: spotAt(event) } });
  }

  return (
    <>
      <ReactFlow
        aria-label="Canvas"
        className="bg-sunken"
        nodes={nodes}
        edges={edges}
        nodeTypes={NODE_TYPES}
        edgeTypes={EDGE_TYPES}
        onNodesChange={onChanges}
        onEdgesChange={onChanges}
        onConnectEnd={onConnectEnd}
        onDoubleClick={onDoubleClick}
        onContextMenu={onContextMenu}
        nodesDraggable={!isReadOnly}
        nodesConnectable={!isReadOnly}
        connectOnClick={false}
        connectionDragThreshold={4}
        deleteKeyCode={null}
        multiSelectionKeyCode={ADDING_KEYS}
        selectionMode={SelectionMode.Partial}
        zoomOnDoubleClick={false}
        panOnScroll
        snapToGrid
        snapGrid={GRID}
        fitView
        fitViewOptions={fit}
        minZoom={FIT_ALL.minZoom}
        proOptions={PRO_OPTIONS}
      >
        <Background color="var(--color-line-strong)" gap={20} />
        <KeepCentred />
        {nodes.length > 3 && (
          <MiniMap
            pannable
            zoomable
            ariaLabel="Minimap"
            width={152}
            height={112}
            nodeBorderRadius={12}
            nodeClassName={classInMinimap}
            className="overflow-hidden rounded-lg border max-md:hidden"
          />
        )}
      </ReactFlow>
      {menu}
    </>
  );
}

function classInMinimap({ type }: { type?: string | undefined }): string {
  return type === 'frame' ? 'fill-accent/10!' : 'fill-line-strong!';
}
