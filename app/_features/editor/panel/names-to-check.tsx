import type { ReactNode } from 'react';
import { Button } from '@/app/_ui/button';
import type { ProcessNode } from '@/model/process-file';
import { unmarked } from '../edits/to-check';

/** Each is shown at its field, and goes when the name is changed. This is for those that are right as they stand. */
export function NamesToCheck({
  node,
  onChange,
}: {
  node: ProcessNode;
  onChange(node: ProcessNode): void;
}): ReactNode {
  const names = [...new Set(node.toCheck?.map(({ name }) => `“${name}”`))];
  if (names.length === 0) return null;
  return (
    <div className="flex flex-wrap items-center justify-between gap-2 rounded-md border border-caution p-2">
      <p className="wrap-anywhere min-w-40 flex-1">
        After an edit, {names.join(', ')} may not mean here what it did. Change it, or confirm it.
      </p>
      <Button onClick={() => onChange(unmarked(node))}>It is right</Button>
    </div>
  );
}
