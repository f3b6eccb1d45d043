import type { Node, NodeProps } from '@xyflow/react';
import { PinIcon, PlusIcon, StickyNoteIcon, TriangleAlertIcon } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { describeNode } from '@/app/_features/graph/describe';
import { portOffset } from '@/app/_features/graph/geometry';
import { NodeCard, type NodeState, Ports } from '@/app/_features/graph/node-card';
import { isTrigger } from '@/app/_features/graph/outline';
import { DEFAULT_PORT } from '@/model/ports';
import type { ProcessNode } from '@/model/process-file';
import { useEditorStore } from '../state/store';

export type CardNode = Node<
  {
    node: ProcessNode;
    ports: string[];
    freePorts: string[];
    state: NodeState | undefined;
    problems: string[];
    isLoose: boolean;
    isPinned: boolean;
  },
  'card'
>;

type FaceProps = Pick<NodeProps<CardNode>, 'data' | 'selected'>;

const Face = memo(function Face({ data, selected = false }: FaceProps): ReactNode {
  const { node, ports, freePorts, state, problems, isLoose, isPinned } = data;
  const { isReadOnly, show } = useEditorStore().getState();
  const description = describeNode(node);
  const addAfter = (port: string): void => show({ kind: 'palette', slot: { from: { node: node.id, port } } });
  return (
    <>
      <NodeCard description={description} state={state} isIdle={node.disabled || isLoose} isChosen={selected}>
        {node.disabled && <span className="text-small">Disabled</span>}
        {node.notes && (
          <span title={node.notes}>
            <StickyNoteIcon size={13} className="text-muted" />
          </span>
        )}
        {isPinned && (
          <span title="Its output is pinned for tests">
            <PinIcon size={13} className="text-accent" />
          </span>
        )}
        {problems.length > 0 && (
          <span title={problems.join('\n')} className="flex items-center gap-0.5 text-bad text-small">
            <TriangleAlertIcon size={13} /> {problems.length}
          </span>
        )}
      </NodeCard>
      {!isReadOnly &&
        freePorts.map((port) => (
          <button
            key={port}
            type="button"
            aria-label={`Add a node after ${description.name}${port === DEFAULT_PORT ? '' : `, ${port}`}`}
            onClick={() => addAfter(port)}
            style={{ left: portOffset(ports, port) }}
            className="nodrag absolute top-full mt-4 grid size-5 -translate-x-1/2 place-items-center rounded-md border border-line-strong bg-surface text-muted before:absolute before:bottom-full before:h-4 before:border-line-strong before:border-l hover:border-accent hover:text-accent"
          >
            <PlusIcon size={12} />
          </button>
        ))}
      <Ports ports={ports} hasInput={!isTrigger(node)} onPick={isReadOnly ? undefined : addAfter} />
    </>
  );
});

// React Flow also passes the position, which would redraw the face on every frame of a drag.
export function EditableNode({ data, selected }: NodeProps<CardNode>): ReactNode {
  return <Face data={data} selected={selected} />;
}
