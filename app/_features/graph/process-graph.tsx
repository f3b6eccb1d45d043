import {
  Background,
  BaseEdge,
  type EdgeProps,
  type Node,
  type NodeProps,
  ReactFlow,
  ReactFlowProvider,
  useReactFlow,
} from '@xyflow/react';
import { MinusIcon, PlusIcon, ScanIcon } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { IconButton } from '@/app/_ui/button';
import { STATUSES } from '@/app/_ui/status';
import type { ProcessFile, ProcessNode } from '@/model/process-file';
import { layOut } from './auto-layout';
import { describeNode } from './describe';
import { BodyFrame, cardPlacement, type FlowEdge, routeOf, toFlowEdges, toFrameNode } from './flow-parts';
import { framesOf } from './geometry';
import { KeepCentred } from './keep-centred';
import { NodeCard, type NodeState, Ports } from './node-card';
import { isTrigger, outlineOf } from './outline';

export type Mark = 'added' | 'changed' | 'removed';

/** What a node shows in place of its summary, and after its name. */
export interface Caption {
  summary: string;
  badge: ReactNode;
}

interface Props {
  file: ProcessFile;
  /** Given when the graph shows a run. */
  states?: NodeState[];
  /** Given when it shows a difference: by node id, and by the key of an edge. */
  marks?: ReadonlyMap<string, Mark>;
  /** Given when it shows figures, by node id. A node without one looks idle. */
  captions?: ReadonlyMap<string, Caption>;
  chosen?: string | undefined;
  onChoose?(node: string): void;
}

type CardNode = Node<{
  node: ProcessNode;
  ports: string[];
  state: NodeState | undefined;
  mark: Mark | undefined;
  caption: Caption | undefined;
  isIdle: boolean;
  isChosen: boolean;
  onChoose: Props['onChoose'];
}>;

export const MARK_COLOURS: Record<Mark, string> = {
  added: 'var(--color-good)',
  changed: 'var(--color-caution)',
  removed: 'var(--color-bad)',
};

function ShownNode({
  data: { node, ports, mark, caption, onChoose, ...look },
}: NodeProps<CardNode>): ReactNode {
  const description = describeNode(node);
  const { name } = description;
  return (
    <>
      <div
        style={mark && { boxShadow: `0 0 0 2px ${MARK_COLOURS[mark]}` }}
        className="pointer-events-auto size-full rounded-lg"
      >
        <NodeCard
          description={caption ? { ...description, summary: caption.summary } : description}
          {...look}
        >
          {caption?.badge}
          {mark && (
            <span className="text-small" style={{ color: MARK_COLOURS[mark] }}>
              {mark}
            </span>
          )}
        </NodeCard>
      </div>
      {onChoose && (
        <button
          type="button"
          onClick={() => onChoose(node.id)}
          aria-pressed={look.isChosen}
          aria-label={look.state ? `${name}: ${STATUSES[look.state.status].word}` : name}
          title={description.summary}
          className="pointer-events-auto absolute inset-0 rounded-lg"
        />
      )}
      <Ports ports={ports} hasInput={!isTrigger(node)} />
    </>
  );
}

function ShownEdge(props: EdgeProps<FlowEdge>): ReactNode {
  return <BaseEdge path={routeOf(props)[0]} style={props.style} />;
}

const NODE_TYPES = { card: ShownNode, frame: BodyFrame };
const EDGE_TYPES = { flow: ShownEdge };
export const FIT_ALL = { maxZoom: 1, minZoom: 0.05, padding: '32px' } as const;

export function ZoomButtons(): ReactNode {
  const flow = useReactFlow();
  return (
    <>
      <IconButton label="Zoom out" Icon={MinusIcon} onClick={() => flow.zoomOut()} />
      <IconButton label="Zoom in" Icon={PlusIcon} onClick={() => flow.zoomIn()} />
      <IconButton label="Fit to view" Icon={ScanIcon} onClick={() => flow.fitView(FIT_ALL)} />
    </>
  );
}

/** A process, to look at. It fills its parent. */
export function ProcessGraph({ file, states, marks, captions, chosen, onChoose }: Props): ReactNode {
  const frames = useMemo(() => framesOf(file, layOut(file)), [file]);
  const byNode = states && new Map(states.map((state) => [state.node, state]));

  const cards = file.nodes.map((node): CardNode => {
    const { id, disabled = false } = node;
    const [state, mark, ports = []] = [byNode?.get(id), marks?.get(id), outlineOf(file).ports.get(id)];
    const caption = captions?.get(id);
    const isUnreached = (byNode !== undefined && !state) || (captions !== undefined && !caption);
    const isIdle = disabled || mark === 'removed' || isUnreached;
    const data = { node, ports, state, mark, caption, isIdle, isChosen: id === chosen, onChoose };
    return { ...cardPlacement(id, layOut(file).get(id), ports), type: 'card', data };
  });
  const edges = toFlowEdges(file, frames, byNode).map((edge) => {
    const mark = marks?.get(edge.id);
    return mark ? { ...edge, style: { stroke: MARK_COLOURS[mark], strokeWidth: 2 } } : edge;
  });

  return (
    <ReactFlowProvider>
      <div className="relative flex size-full flex-col bg-sunken">
        <ReactFlow
          aria-label="Graph"
          className="min-h-0 flex-1"
          nodes={[...frames.map(toFrameNode), ...cards]}
          edges={edges}
          nodeTypes={NODE_TYPES}
          edgeTypes={EDGE_TYPES}
          fitView
          fitViewOptions={{ ...FIT_ALL, minZoom: 0.4 }}
          minZoom={FIT_ALL.minZoom}
          nodesDraggable={false}
          nodesFocusable={false}
          edgesFocusable={false}
          elementsSelectable={false}
          proOptions={{ hideAttribution: true }}
        >
          <Background color="var(--color-line-strong)" gap={20} />
          <KeepCentred />
        </ReactFlow>
        <div className="flex justify-end bg-surface max-lg:border-t lg:absolute lg:bottom-3 lg:left-3 lg:rounded-lg lg:border">
          <ZoomButtons />
        </div>
      </div>
    </ReactFlowProvider>
  );
}
