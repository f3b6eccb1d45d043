import { Handle, Position } from '@xyflow/react';
import { BoxIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Status, StatusIcon } from '@/app/_ui/status';
import { DEFAULT_PORT } from '@/model/ports';
import type { NodeDescription } from './describe';
import { portOffset } from './geometry';
import { NODE_ICONS } from './node-icons';

export interface NodeState {
  node: string;
  status: Status;
  path: number[];
  stepCount: number;
  ports: string[];
}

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

interface Props {
  description: NodeDescription;
  state: NodeState | undefined;
  /** It is disabled, or the run did not come this way. */
  isIdle: boolean;
  isChosen: boolean;
  /** Marks, after its name. */
  children?: ReactNode;
}

export function NodeCard({ description, state, isIdle, isChosen, children }: Props): ReactNode {
  const { name, icon, summary } = description;
  const border = (state && BORDERS[state.status]) ?? 'border-line-strong';
  return (
    <span
      title={`${name}\n${summary}`}
      className={`flex size-full items-center gap-2.5 rounded-lg border px-3 pb-0.5 text-left ${border} ${isIdle ? 'border-dashed bg-sunken text-muted' : 'bg-surface shadow-xs'} ${isChosen ? 'ring-2 ring-accent' : ''}`}
    >
      <NodeIcon icon={icon} />
      <span className="min-w-0 flex-1">
        <span className="flex items-center gap-1.5">
          <span className="flex-1 truncate font-medium">{name}</span>
          {children}
          {state && state.stepCount > 1 && (
            <span className="text-muted text-small tabular-nums">×{state.stepCount}</span>
          )}
          {state && <StatusIcon status={state.status} />}
        </span>
        <span className="block truncate text-muted text-small">{summary}</span>
      </span>
    </span>
  );
}

// React Flow takes an empty id for none, and a port's name is empty while it is being retyped.
export const handleOf = (port: string): string => `:${port}`;
export const portOf = (handle: string): string => handle.slice(1);

const DOT = 'size-2.5 rounded-full border border-line-strong bg-surface';
const PILL =
  'h-[18px] max-w-20 truncate rounded-full border border-line-strong bg-surface px-1.5 text-muted text-small leading-4';

interface PortsProps {
  ports: string[];
  hasInput: boolean;
  /** Given when edges can be drawn. */
  onPick?: ((port: string) => void) | undefined;
}

export function Ports({ ports, hasInput, onPick }: PortsProps): ReactNode {
  const isConnectable = onPick !== undefined;
  return (
    <>
      <Handle
        type="target"
        position={Position.Top}
        isConnectable={isConnectable}
        className={hasInput ? DOT : 'invisible'}
      />
      {ports.map((port) => (
        <Handle
          key={port}
          id={handleOf(port)}
          type="source"
          position={Position.Bottom}
          isConnectable={isConnectable}
          title={port}
          onClick={() => onPick?.(port)}
          style={{ left: portOffset(ports, port) }}
          className={`${port === DEFAULT_PORT ? DOT : PILL} ${isConnectable ? 'hover:border-accent hover:text-accent' : ''}`}
        >
          {port !== DEFAULT_PORT && port}
        </Handle>
      ))}
    </>
  );
}
