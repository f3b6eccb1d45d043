import {
  CommandIcon,
  type LucideIcon,
  NetworkIcon,
  PlusIcon,
  Redo2Icon,
  StickyNoteIcon,
  Undo2Icon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { ZoomButtons } from '@/app/_features/graph/process-graph';
import { Button, IconButton } from '@/app/_ui/button';
import { COMMANDS, type Command, hintOf, isOffered, useEditorHandle } from '../commands/commands';
import { useEditor } from '../state/store';

const GROUP = 'absolute left-3 z-10 flex rounded-lg border bg-surface p-0.5 shadow-xs';

const TOOLS: [Command, LucideIcon][] = [
  [COMMANDS.note, StickyNoteIcon],
  [COMMANDS.tidy, NetworkIcon],
  [COMMANDS.undo, Undo2Icon],
  [COMMANDS.redo, Redo2Icon],
  [COMMANDS.menu, CommandIcon],
];

export function Toolbar(): ReactNode {
  const readEditor = useEditorHandle();
  const editor = { ...readEditor(), ...useEditor((state) => state) };
  const titleOf = (command: Command): string => `${command.title} (${hintOf(command)})`;
  return (
    <>
      {!editor.isReadOnly && (
        <div className={`top-3 ${GROUP}`}>
          <Button
            look="quiet"
            className="text-ink!"
            title={titleOf(COMMANDS.add)}
            onClick={() => COMMANDS.add.run(editor)}
          >
            <PlusIcon size={15} /> Add a node
          </Button>
          <span className="m-1 border-l" />
          {TOOLS.map(([command, Icon]) => (
            <IconButton
              key={command.title}
              label={command.title}
              title={titleOf(command)}
              Icon={Icon}
              disabled={!isOffered(command, editor)}
              onClick={() => command.run(editor)}
            />
          ))}
        </div>
      )}
      <div className={`bottom-3 ${GROUP}`}>
        <ZoomButtons />
      </div>
    </>
  );
}
