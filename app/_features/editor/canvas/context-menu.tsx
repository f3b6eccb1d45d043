import { DropdownMenu } from 'radix-ui';
import { type MouseEvent, type ReactNode, useState } from 'react';
import type { Point } from '@/app/_features/graph/geometry';
import { type MenuItem, MenuItems } from '@/app/_ui/menu';
import { COMMANDS, itemsOf, useEditorHandle } from '../commands/commands';

const { open, add, connect, disable, duplicate, copy, cut, remove, note, selectAll, tidy, fit } = COMMANDS;
const FOR_A_CHOICE = [open, add, connect, disable, duplicate, copy, cut, remove];
const FOR_THE_CANVAS = [add, note, selectAll, tidy, fit];

export function useContextMenu(): [menu: ReactNode, onContextMenu: (event: MouseEvent) => void] {
  const readEditor = useEditorHandle();
  const [shown, show] = useState<Point & { items: MenuItem[] }>();

  function onContextMenu(event: MouseEvent): void {
    const target = event.target as HTMLElement;
    if (target.matches('textarea')) return;
    event.preventDefault();
    const id = target.closest('.react-flow__node, .react-flow__edge')?.getAttribute('data-id');
    const { selection, select } = readEditor();
    if (target.matches('.react-flow__pane')) select([]);
    else if (id && !selection.has(id)) select([id]);
    const editor = readEditor();
    const commands = target.closest('.react-flow__edge')
      ? [remove]
      : editor.selection.size > 0
        ? FOR_A_CHOICE
        : FOR_THE_CANVAS;
    show({ x: event.clientX, y: event.clientY, items: itemsOf(commands, editor) });
  }

  const menu = shown && (
    <DropdownMenu.Root open modal={false} onOpenChange={() => show(undefined)}>
      <DropdownMenu.Trigger
        aria-label="Menu"
        tabIndex={-1}
        className="fixed outline-none"
        style={{ left: shown.x, top: shown.y }}
      />
      <MenuItems items={shown.items} />
    </DropdownMenu.Root>
  );
  return [menu, onContextMenu];
}
