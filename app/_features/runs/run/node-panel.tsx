import { XIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { describeNode } from '@/app/_features/graph/describe';
import { NodeIcon } from '@/app/_features/graph/node-card';
import { IconButton } from '@/app/_ui/button';
import { CONTROL } from '@/app/_ui/field';
import type { ProcessNode } from '@/model/process-file';
import { StepDetails } from './step-details';
import type { LiveRun } from './use-live-run';

function PassPicker({ path, onChange }: { path: number[]; onChange(path: number[]): void }): ReactNode {
  return (
    <div className="flex items-center gap-2">
      <span className="w-22 shrink-0 text-muted">Loop index</span>
      {[...path.entries()].map(([depth, index]) => (
        <input
          key={depth}
          type="number"
          min={0}
          aria-label={`Index in loop ${depth + 1}`}
          value={index}
          onChange={(event) =>
            onChange(path.with(depth, Math.max(0, Math.trunc(event.target.valueAsNumber) || 0)))
          }
          className={`h-7 w-20 ${CONTROL}`}
        />
      ))}
    </div>
  );
}

export function NodePanel({
  run,
  node,
  firstPath,
  onClose,
}: {
  run: LiveRun;
  node: ProcessNode;
  firstPath: number[] | undefined;
  onClose(): void;
}): ReactNode {
  const { name, title, icon } = describeNode(node);
  const [chosenPath, choosePath] = useState(firstPath);
  const path = chosenPath ?? run.nodeStates.find((state) => state.node === node.id)?.path;
  return (
    <div className="space-y-4 p-4 md:px-6">
      <div className="flex items-center gap-2.5">
        <NodeIcon icon={icon} />
        <div className="min-w-0 flex-1">
          <h2 className="truncate font-semibold">{name}</h2>
          <p className="text-muted text-small">{node.disabled ? `${title}, disabled` : title}</p>
        </div>
        <IconButton label="Back to the run" Icon={XIcon} onClick={onClose} />
      </div>
      {path && path.length > 0 && <PassPicker path={path} onChange={choosePath} />}
      {path ? (
        <StepDetails run={run} node={node.id} path={path} />
      ) : (
        <p className="text-muted">
          {run.finishedAt ? 'The run did not come this way.' : 'The run has not come here yet.'}
        </p>
      )}
    </div>
  );
}
