import { Background, type Edge, Panel, ReactFlow, useReactFlow } from '@xyflow/react';
import { MinusIcon, PlusIcon, ScanIcon } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { BODY_PORTS, DEFAULT_PORT } from '@/model/ports';
import type { ProcessEdge, ProcessFile } from '@/model/process-file';
import { describeNode } from './describe';
import { layOut, NODE_SIZE } from './layout';
import { type CardNode, NodeCard, type NodeState } from './node-card';

interface Props {
  file: ProcessFile;
  /** Given when the graph shows a run. */
  states?: NodeState[];
  chosen?: string | undefined;
  onChoose?(node: string): void;
}

const NODE_TYPES = { card: NodeCard };
const FIT = { maxZoom: 1, minZoom: 0.5, padding: 0.08 };

function toEdge(
  { from, port = DEFAULT_PORT, to }: ProcessEdge,
  states: Map<string, NodeState> | undefined,
): Edge {
  const sender = states?.get(from);
  // An owner's step names only the port that it ended by, so a body counts as entered if it has steps.
  const entersBody = Object.values(BODY_PORTS).flat().includes(port);
  const isTaken = states?.has(to) && (entersBody || sender?.ports.includes(port));
  return {
    id: JSON.stringify([from, port, to]),
    source: from,
    target: to,
    label: port === DEFAULT_PORT ? undefined : port,
    style: {
      stroke: isTaken ? 'var(--color-muted)' : 'var(--color-line-strong)',
      strokeWidth: 1.5,
      strokeDasharray: states && !isTaken ? '4 4' : undefined,
    },
    labelStyle: { fill: 'var(--color-muted)', fontSize: 12 },
    labelBgStyle: { fill: 'var(--color-sunken)' },
  };
}

function ZoomControls(): ReactNode {
  const flow = useReactFlow();
  const controls = [
    { label: 'Zoom in', Icon: PlusIcon, act: () => flow.zoomIn() },
    { label: 'Zoom out', Icon: MinusIcon, act: () => flow.zoomOut() },
    { label: 'Fit to view', Icon: ScanIcon, act: () => flow.fitView({ ...FIT, minZoom: 0.05 }) },
  ];
  return (
    <Panel position="bottom-left" className="flex flex-col rounded-md border bg-surface">
      {controls.map(({ label, Icon, act }) => (
        <button
          key={label}
          type="button"
          aria-label={label}
          title={label}
          onClick={act}
          className="grid size-7 place-items-center text-muted hover:text-ink"
        >
          <Icon size={14} />
        </button>
      ))}
    </Panel>
  );
}

/** A process, to look at. It fills its parent. */
export function ProcessGraph({ file, states, chosen, onChoose }: Props): ReactNode {
  const placed = useMemo(() => {
    const positions = layOut(file);
    return file.nodes.map((node) => ({
      node,
      description: describeNode(node),
      position: positions.get(node.id) ?? { x: 0, y: 0 },
    }));
  }, [file]);
  const byNode = states && new Map(states.map((state) => [state.node, state]));

  const nodes = placed.map(({ node: { id, disabled = false }, description, position }): CardNode => {
    const state = byNode?.get(id);
    const isIdle = disabled || (byNode !== undefined && !state);
    const data = {
      description,
      state,
      isIdle,
      isChosen: id === chosen,
      onChoose: onChoose && (() => onChoose(id)),
    };
    // Giving the size as measured keeps the edges in place when the states change.
    return { id, type: 'card', position, ...NODE_SIZE, measured: NODE_SIZE, data };
  });

  return (
    <ReactFlow
      aria-label="Graph"
      className="bg-sunken"
      nodes={nodes}
      edges={file.edges.map((edge) => toEdge(edge, byNode))}
      nodeTypes={NODE_TYPES}
      fitView
      fitViewOptions={FIT}
      minZoom={0.05}
      nodesDraggable={false}
      nodesFocusable={false}
      edgesFocusable={false}
      elementsSelectable={false}
      proOptions={{ hideAttribution: true }}
    >
      <Background color="var(--color-line-strong)" gap={20} />
      <ZoomControls />
    </ReactFlow>
  );
}
