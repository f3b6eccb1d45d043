import { Handle, type Node, type NodeProps, Position } from '@xyflow/react';
import { BoxIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { STATUSES, type Status, StatusIcon } from '../_ui/status';
import type { NodeDescription } from './describe';
import { NODE_ICONS } from './node-icons';

export interface NodeState {
  node: string;
  status: Status;
  path: number[];
  stepCount: number;
  ports: string[];
}

export type CardNode = Node<{
  description: NodeDescription;
  state: NodeState | undefined;
  /** It is disabled, or the run did not come this way. */
  isIdle: boolean;
  isChosen: boolean;
  onChoose: (() => void) | undefined;
}>;

const BORDERS: Partial<Record<Status, string>> = {
  FAILED: 'border-bad',
  RUNNING: 'border-accent',
  WAITING: 'border-caution',
};

export function NodeIcon({ icon }: { icon: string }): ReactNode {
  const Icon = NODE_ICONS[icon] ?? BoxIcon;
  return (
    <span className="grid size-7 shrink-0 place-items-center rounded-md bg-hover text-muted">
      <Icon size={15} />
    </span>
  );
}

export function NodeCard({
  data: { description, state, isIdle, isChosen, onChoose },
}: NodeProps<CardNode>): ReactNode {
  const { name, icon, summary } = description;
  const border = (state && BORDERS[state.status]) ?? 'border-line-strong';
  return (
    <>
      <Handle type="target" position={Position.Top} isConnectable={false} className="invisible" />
      <button
        type="button"
        disabled={!onChoose}
        onClick={onChoose}
        aria-pressed={onChoose && isChosen}
        aria-label={state ? `${name}: ${STATUSES[state.status].word}` : name}
        title={summary}
        className={`pointer-events-auto flex size-full items-center gap-2 rounded-lg border px-2.5 text-left ${border} ${isIdle ? 'border-dashed bg-sunken text-muted' : 'bg-surface shadow-xs'} ${isChosen ? 'ring-2 ring-accent ring-offset-2 ring-offset-sunken' : ''}`}
      >
        <NodeIcon icon={icon} />
        <span className="min-w-0 flex-1">
          <span className="block truncate font-medium">{name}</span>
          <span className="block truncate text-muted text-small">{summary}</span>
        </span>
        {state && state.stepCount > 1 && (
          <span className="text-muted text-small tabular-nums">×{state.stepCount}</span>
        )}
        {state && <StatusIcon status={state.status} />}
      </button>
      <Handle type="source" position={Position.Bottom} isConnectable={false} className="invisible" />
    </>
  );
}
