import { TriangleAlertIcon } from 'lucide-react';
import { Popover } from 'radix-ui';
import { type ReactNode, useDeferredValue } from 'react';
import { Button } from '@/app/_ui/button';
import { FLOATING } from '@/app/_ui/menu';
import { nameOfNode } from '../graph/describe';
import { openNode } from './commands/actions';
import { useEditorHandle } from './commands/commands';
import { findingsOf, problemInWords } from './edits/problems';
import { useEditor } from './state/store';

export function ProblemList({
  isOpen,
  setOpen,
}: {
  isOpen: boolean;
  setOpen(isOpen: boolean): void;
}): ReactNode {
  const readEditor = useEditorHandle();
  const file = useDeferredValue(useEditor((state) => state.file));
  const { problems, warnings } = findingsOf(file);
  const all = [...problems, ...warnings];
  if (all.length === 0 || (file.nodes.length === 0 && !isOpen)) return null;
  const [count, noun] = problems.length > 0 ? [problems.length, 'problem'] : [warnings.length, 'warning'];
  return (
    <Popover.Root open={isOpen} onOpenChange={setOpen}>
      <Popover.Trigger asChild>
        <Button look="quiet" className={problems.length > 0 ? 'text-bad!' : 'text-caution!'}>
          <TriangleAlertIcon size={14} /> {count} {noun}
          {count === 1 ? '' : 's'}
        </Button>
      </Popover.Trigger>
      <Popover.Content
        aria-label="Problems"
        sideOffset={6}
        collisionPadding={8}
        className={`max-h-96 w-[min(26rem,calc(100vw-1rem))] overflow-y-auto p-1 ${FLOATING}`}
      >
        {[...all.entries()].map(([index, problem]) => (
          <Popover.Close
            key={index}
            onClick={() => problem.node && setTimeout(openNode, 0, readEditor(), problem.node)}
            className="flex w-full gap-2 rounded-md p-2 text-left hover:bg-hover"
          >
            <TriangleAlertIcon
              size={14}
              className={`mt-[3px] shrink-0 ${index < problems.length ? 'text-bad' : 'text-caution'}`}
            />
            <span className="wrap-anywhere">
              <span className="block font-medium">
                {problem.node ? nameOfNode(file, problem.node) : 'The process'}
              </span>
              <span className="text-muted">{problemInWords(file, problem)}</span>
            </span>
          </Popover.Close>
        ))}
      </Popover.Content>
    </Popover.Root>
  );
}
