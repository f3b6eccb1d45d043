import { BaseEdge, EdgeLabelRenderer, type EdgeProps } from '@xyflow/react';
import { PlusIcon, Trash2Icon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type FlowEdge, routeOf } from '@/app/_features/graph/flow-parts';
import { IconButton } from '@/app/_ui/button';
import { DEFAULT_PORT } from '@/model/ports';
import { remove } from '../edits/change';
import { useEditorStore } from '../state/store';

export function EditableEdge(props: EdgeProps<FlowEdge>): ReactNode {
  const { id, source, target, selected, style, data } = props;
  const { isReadOnly, show, edit } = useEditorStore().getState();
  const [isHovered, setHovered] = useState(false);
  const [path, x, y] = routeOf(props);
  const isActive = !isReadOnly && (isHovered || selected);
  const slot = { from: { node: source, port: data?.edge.port ?? DEFAULT_PORT }, to: target };
  return (
    <g onPointerEnter={() => setHovered(true)} onPointerLeave={() => setHovered(false)}>
      <BaseEdge path={path} style={isActive ? { stroke: 'var(--color-accent)', strokeWidth: 2 } : style} />
      {isActive && (
        <EdgeLabelRenderer>
          <div
            style={{ transform: `translate(-16px, -50%) translate(${x}px, ${y}px)` }}
            className="nodrag nopan pointer-events-auto absolute z-[1001] flex rounded-lg border bg-surface shadow-sm"
          >
            <IconButton
              label="Insert a node here"
              Icon={PlusIcon}
              onClick={(event) => {
                event.stopPropagation();
                show({ kind: 'palette', slot });
              }}
            />
            <IconButton
              label="Delete this edge"
              Icon={Trash2Icon}
              onClick={() => edit((file) => remove(file, new Set([id])))}
            />
          </div>
        </EdgeLabelRenderer>
      )}
    </g>
  );
}
