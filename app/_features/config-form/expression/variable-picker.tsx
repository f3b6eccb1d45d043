import { Command } from 'cmdk';
import { BracesIcon } from 'lucide-react';
import { Popover } from 'radix-ui';
import { type ReactNode, useRef, useState } from 'react';
import { IconButton } from '../controls/parts';
import { useEnvironment } from './context';
import { abbreviate, fieldsIn, sourcesOf, spell } from './environment';

const MAX_PER_SOURCE = 40;

function Choices({ onPick }: { onPick(expression: string): void }): ReactNode {
  const [search, setSearch] = useState('');
  const groups = sourcesOf(useEnvironment()).map(({ label, root, value }) => ({
    label,
    root,
    fields: [...fieldsIn(value), { keys: [], value }]
      .filter(({ keys }) =>
        `${label} ${spell(root, keys)}`.toLowerCase().includes(search.trim().toLowerCase()),
      )
      .slice(0, MAX_PER_SOURCE),
  }));
  return (
    <Command label="Search the data" shouldFilter={false}>
      <Command.Input
        value={search}
        onValueChange={setSearch}
        placeholder="Search fields, nodes and variables"
        className="h-9 w-full border-b px-3 outline-none placeholder:text-muted"
      />
      <Command.List label="Data" className="max-h-72 overflow-y-auto p-1">
        <Command.Empty className="p-3 text-muted">Nothing has that name.</Command.Empty>
        {groups
          .filter(({ fields }) => fields.length > 0)
          .map(({ label, root, fields }) => (
            <Command.Group
              key={root}
              value={root}
              heading={
                <span className="block px-2 pt-2 pb-1 font-medium text-muted text-small">{label}</span>
              }
            >
              {fields.map(({ keys, value }) => (
                <Command.Item
                  key={spell(root, keys)}
                  value={spell(root, keys)}
                  onSelect={() => onPick(spell(root, keys))}
                  className="flex cursor-pointer gap-3 rounded px-2 py-1 font-mono text-small data-[selected=true]:bg-hover"
                >
                  <span className="max-w-[65%] shrink-0 truncate">
                    {spell('', keys).replace(/^\./, '') || root}
                  </span>
                  <span className="ml-auto truncate text-muted">{abbreviate(value, 1)}</span>
                </Command.Item>
              ))}
            </Command.Group>
          ))}
      </Command.List>
    </Command>
  );
}

export function VariablePicker({ onPick }: { onPick(expression: string): void }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const picked = useRef<string>(undefined);
  // The pick waits for the closing, which would otherwise take the focus back from the field.
  function onClosed(event: Event): void {
    if (picked.current === undefined) return;
    event.preventDefault();
    onPick(picked.current);
    picked.current = undefined;
  }
  return (
    <Popover.Root open={isOpen} onOpenChange={setOpen}>
      <Popover.Trigger asChild>
        <IconButton label="Insert data" icon={BracesIcon} className="m-[3px]" />
      </Popover.Trigger>
      <Popover.Content
        aria-label="Insert data"
        align="end"
        sideOffset={6}
        collisionPadding={8}
        onCloseAutoFocus={onClosed}
        className="z-10 w-[min(24rem,calc(100vw-1rem))] rounded-lg border border-line-strong bg-surface shadow-xl"
      >
        <Choices
          onPick={(expression) => {
            picked.current = expression;
            setOpen(false);
          }}
        />
      </Popover.Content>
    </Popover.Root>
  );
}
