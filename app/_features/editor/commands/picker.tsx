import { Command } from 'cmdk';
import { SearchIcon } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { NodeIcon } from '@/app/_features/graph/node-card';
import { Dialog } from '@/app/_ui/dialog';
import type { MenuItem } from '@/app/_ui/menu';
import { useEditorStore } from '../state/store';

export interface Choice extends MenuItem {
  id: string;
  group: string;
  icon?: string;
  detail?: string;
  /** It is found by these too. */
  keywords?: string;
}

/** Titles that begin with the text, then titles that have it, then the rest that have all its words. */
function matching(choices: Choice[], text: string): Choice[] {
  const words = text.split(/\s+/);
  const rankOf = ({ title }: Choice): number =>
    Number(title.toLowerCase().startsWith(text)) + Number(title.toLowerCase().includes(text));
  return choices
    .filter(({ title, detail = '', keywords = '' }) =>
      words.every((word) => `${title} ${detail} ${keywords}`.toLowerCase().includes(word)),
    )
    .sort((a, b) => rankOf(b) - rankOf(a));
}

/** A list to search and choose from, over the editor. */
export function Picker({
  title,
  placeholder,
  choices,
}: {
  title: string;
  placeholder: string;
  choices: Choice[];
}): ReactNode {
  const { show } = useEditorStore().getState();
  const [search, setSearch] = useState('');
  const input = useRef<HTMLInputElement>(null);
  // A dialog gives the focus to the first thing that takes it, which is the list's frame.
  useEffect(() => input.current?.focus(), []);
  const text = search.trim().toLowerCase();
  const groups = Map.groupBy(matching(choices, text), ({ group }) => (text ? 'Matches' : group));
  return (
    <Dialog title={title} size="menu" onClose={() => show(undefined)}>
      <Command label={title} shouldFilter={false} loop vimBindings={false}>
        <div className="flex items-center gap-2 border-b px-4">
          <SearchIcon size={15} className="text-muted" />
          <Command.Input
            ref={input}
            value={search}
            onValueChange={setSearch}
            placeholder={placeholder}
            className="h-12 min-w-0 flex-1 outline-none placeholder:text-muted"
          />
        </div>
        <Command.List className="max-h-[min(28rem,60dvh)] scroll-py-8 overflow-y-auto p-1.5">
          <Command.Empty className="p-6 text-center text-muted">
            Nothing matches. Try another word.
          </Command.Empty>
          {[...groups].map(([group, members]) => (
            <Command.Group
              key={group}
              heading={<span className="block px-2.5 py-1.5 text-muted text-small">{group}</span>}
            >
              {members.map(({ id, title, icon, detail, hint, run }) => (
                <Command.Item
                  key={id}
                  value={id}
                  onSelect={() => {
                    show(undefined);
                    run();
                  }}
                  className="flex min-h-9 cursor-pointer items-center gap-2.5 rounded-md px-2.5 py-1 aria-selected:bg-hover"
                >
                  {icon !== undefined && <NodeIcon icon={icon} />}
                  <span className="min-w-0 flex-1">
                    <span className="block truncate font-medium">{title}</span>
                    {detail && <span className="block truncate text-muted text-small">{detail}</span>}
                  </span>
                  {hint && <kbd className="font-sans text-muted text-small">{hint}</kbd>}
                </Command.Item>
              ))}
            </Command.Group>
          ))}
        </Command.List>
      </Command>
    </Dialog>
  );
}
