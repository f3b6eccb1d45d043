import { EllipsisIcon } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactNode } from 'react';
import { IconButton } from './button';

export interface MenuItem {
  title: string;
  hint?: string | undefined;
  run(): void;
}

export const FLOATING = 'z-40 rounded-lg border bg-surface shadow-lg';

export function MenuItems({ items }: { items: MenuItem[] }): ReactNode {
  return (
    <DropdownMenu.Content
      align="start"
      sideOffset={4}
      collisionPadding={8}
      className={`min-w-52 p-1 outline-none ${FLOATING}`}
    >
      {items.map(({ title, hint, run }) => (
        // The menu first gives back the focus, which a dialog that the item opens would otherwise lose.
        <DropdownMenu.Item
          key={title}
          onSelect={() => setTimeout(run)}
          className="flex h-8 cursor-pointer items-center justify-between gap-6 rounded-md px-2 outline-none data-highlighted:bg-hover"
        >
          {title}
          {hint && <kbd className="font-sans text-muted text-small">{hint}</kbd>}
        </DropdownMenu.Item>
      ))}
    </DropdownMenu.Content>
  );
}

export function MoreMenu({ items }: { items: MenuItem[] }): ReactNode {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>
        <IconButton label="More" Icon={EllipsisIcon} />
      </DropdownMenu.Trigger>
      <MenuItems items={items} />
    </DropdownMenu.Root>
  );
}
