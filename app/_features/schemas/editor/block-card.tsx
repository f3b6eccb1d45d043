import { Trash2Icon } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '@/app/_ui/button';
import type { Block } from '@/model/schema';
import { InlineCheckbox, TextInput } from './inputs';
import { PointList } from './point-list';

interface Props {
  block: Block;
  index: number;
  onChange(block: Block): void;
  /** Undefined for the last block, which a schema cannot do without. */
  onRemove: (() => void) | undefined;
}

export function BlockCard({ block, index, onChange, onRemove }: Props): ReactNode {
  const path = ['blocks', index];
  const change = (changes: Partial<Block>): void => onChange({ ...block, ...changes });
  return (
    <fieldset aria-label={`Block ${index + 1}`} className="min-w-0 rounded-lg border">
      <div className="flex flex-wrap items-start gap-1.5 rounded-t-lg border-b bg-sunken p-3">
        <TextInput
          label="Block name"
          placeholder="Block name, such as Order"
          className="flex-[2_1_12rem] font-semibold"
          path={[...path, 'name']}
          value={block.name}
          onChange={(name) => change({ name })}
        />
        <TextInput
          label="Block description"
          className="flex-[3_1_12rem]"
          path={[...path, 'description']}
          value={block.description}
          onChange={(description) => change({ description })}
        />
        <div className="flex">
          <InlineCheckbox
            label="Refuse other fields"
            value={block.closed}
            onChange={(closed) => change({ closed })}
          />
          <InlineCheckbox
            label="List of these"
            value={block.repeated}
            onChange={(repeated) => change({ repeated })}
          />
          <IconButton label="Remove block" Icon={Trash2Icon} disabled={!onRemove} onClick={onRemove} />
        </div>
      </div>
      <div className="p-3">
        <PointList
          points={block.points}
          path={[...path, 'points']}
          onChange={(points) => change({ points })}
        />
      </div>
    </fieldset>
  );
}
