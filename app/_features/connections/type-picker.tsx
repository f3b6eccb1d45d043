import { Command } from 'cmdk';
import { type ReactNode, useEffect, useRef } from 'react';
import { Button } from '@/app/_ui/button';
import { Dialog, DialogActions } from '@/app/_ui/dialog';
import { CONTROL } from '@/app/_ui/field';
import type { ConnectionType } from '@/model/connection-type';
import { connectionTypesByHeading } from '@/nodes/definitions';

const GROUPS = connectionTypesByHeading();

/** Whole words typed must all be there, and a match in the title comes first. */
function score(title: string, search: string, keywords: string[] = []): number {
  const words = search.toLowerCase().split(/\s+/);
  const hasAll = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word));
  return Number(hasAll(title)) / 2 + Number(hasAll([title, ...keywords].join(' '))) / 2;
}

export function TypePicker({
  onPick,
  onClose,
}: {
  onPick(type: ConnectionType): void;
  onClose(): void;
}): ReactNode {
  const search = useRef<HTMLInputElement>(null);
  // A dialog that opens gives the focus to the list's own wrapper, where typing does nothing.
  useEffect(() => search.current?.focus(), []);
  return (
    <Dialog title="New connection" onClose={onClose}>
      <Command label="Search types" filter={score} loop>
        <Command.Input ref={search} placeholder="Search types" className={`h-8 w-full ${CONTROL}`} />
        <Command.List label="Types" className="mt-2 h-[min(26rem,55dvh)] overflow-y-auto">
          <Command.Empty className="p-2 text-muted">
            No type matches. Any web API works through an HTTP type.
          </Command.Empty>
          {GROUPS.map(([heading, types]) => (
            <Command.Group
              key={heading}
              heading={<p className="px-2 pt-2 pb-1 font-medium text-muted text-small">{heading}</p>}
              value={heading}
            >
              {types.map((type) => (
                <Command.Item
                  key={type.type}
                  value={type.title}
                  keywords={[heading, type.type, type.description]}
                  onSelect={() => onPick(type)}
                  className="cursor-pointer rounded-md px-2 py-1.5 data-[selected=true]:bg-hover"
                >
                  <p className="font-medium">{type.title}</p>
                  <p className="truncate text-muted text-small">{type.description}</p>
                </Command.Item>
              ))}
            </Command.Group>
          ))}
        </Command.List>
      </Command>
      <DialogActions>
        <Button onClick={onClose}>Cancel</Button>
      </DialogActions>
    </Dialog>
  );
}
