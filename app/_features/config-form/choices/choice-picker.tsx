import { Command } from 'cmdk';
import { CheckIcon, FolderIcon, RefreshCwIcon } from 'lucide-react';
import { Popover } from 'radix-ui';
import { type KeyboardEvent, type ReactNode, useRef, useState } from 'react';
import type { Choice } from '@/model/choices';
import type { ChoicesHint } from '@/model/form-hints';
import { IconButton } from '../controls/parts';
import { OpenButton, Trail } from './tree';
import { type Choices, useChoices } from './use-choices';

const ITEM = 'flex cursor-pointer items-center gap-2 rounded px-2 py-1 data-[selected=true]:bg-hover';

interface Props {
  hint: ChoicesHint;
  label: string;
  value: string;
  onPick(value: string): void;
  /** Offered below the choices, by their words. */
  actions?: Record<string, () => void>;
  /** The button that opens it. */
  children: ReactNode;
}

function remarkOn(choices: Choices, hint: ChoicesHint, search: string): string | undefined {
  if (choices.unavailableReason) return choices.unavailableReason;
  if (choices.found.length > 0) return choices.hasMore ? 'There are more. Type to find them.' : undefined;
  if (choices.isLoading) return 'Loading…';
  return search ? 'Nothing has that name.' : (hint.empty ?? 'There is nothing to choose from.');
}

function List({ hint, label, value, onPick, actions = {}, close }: Props & { close(): void }): ReactNode {
  const [search, setSearch] = useState('');
  const [trail, setTrail] = useState<Choice[]>([]);
  const [highlighted, setHighlighted] = useState('');
  const input = useRef<HTMLInputElement>(null);
  const choices = useChoices(hint, search, true, trail.at(-1)?.value);
  const typed = search.trim();
  const isListed = choices.found.some((each) => each.value === typed || each.label === typed);
  const offersTyped = typed !== '' && !isListed && !hint.onlyListed;
  const closing = (act: () => void) => (): void => {
    close();
    act();
  };
  function goTo(next: Choice[]): void {
    setTrail(next);
    setSearch('');
    input.current?.focus();
  }
  function walk({ key }: KeyboardEvent): void {
    if (!hint.isTree || search !== '') return;
    const branch = choices.found.find((each) => each.hasChildren && `choice ${each.value}` === highlighted);
    if (key === 'ArrowRight' && branch) goTo([...trail, branch]);
    if (key === 'ArrowLeft') goTo(trail.slice(0, -1));
  }
  return (
    <Command
      label={`Search for ${label.toLowerCase()}`}
      shouldFilter={false}
      value={highlighted}
      onValueChange={setHighlighted}
      onKeyDown={walk}
    >
      <div className="flex items-center border-b pr-1.5">
        <Command.Input
          ref={input}
          value={search}
          onValueChange={setSearch}
          placeholder={hint.onlyListed ? 'Search' : `Search, or type ${hint.isTree ? 'an id' : 'a name'}`}
          className="h-9 min-w-0 flex-1 px-3 outline-none placeholder:text-muted"
        />
        {!choices.unavailableReason && (
          <IconButton
            label="Load again"
            icon={RefreshCwIcon}
            onClick={choices.reload}
            // Enter would otherwise pick the highlighted choice.
            onKeyDown={(event) => event.key === 'Enter' && event.stopPropagation()}
            className={choices.isLoading ? 'motion-safe:animate-spin' : ''}
          />
        )}
      </div>
      {trail.length > 0 && <Trail trail={trail} onGo={goTo} />}
      <p
        role="status"
        className={`wrap-anywhere px-3 py-2 text-small empty:hidden ${choices.error ? 'text-bad' : 'text-muted'}`}
      >
        {choices.error ?? remarkOn(choices, hint, typed)}
      </p>
      <Command.List label={label} className="max-h-64 overflow-y-auto p-1">
        {choices.found.map((choice) => (
          <Command.Item
            key={choice.value}
            value={`choice ${choice.value}`}
            onSelect={choice.isFolder ? () => goTo([...trail, choice]) : closing(() => onPick(choice.value))}
            className={ITEM}
          >
            {choice.isFolder ? (
              <FolderIcon size={13} className="shrink-0 text-muted" />
            ) : (
              <CheckIcon size={13} className={`shrink-0 ${choice.value === value ? '' : 'invisible'}`} />
            )}
            <span className="truncate">{choice.label}</span>
            <span className="ml-auto max-w-[45%] shrink-0 truncate text-muted text-small">
              {choice.detail}
            </span>
            {hint.isTree && <OpenButton choice={choice} onOpen={() => goTo([...trail, choice])} />}
          </Command.Item>
        ))}
        {Object.entries(offersTyped ? { [`Use “${typed}”`]: () => onPick(typed) } : typed ? {} : actions).map(
          ([words, act]) => (
            <Command.Item key={words} onSelect={closing(act)} className={`${ITEM} text-accent`}>
              {words}
            </Command.Item>
          ),
        )}
      </Command.List>
    </Command>
  );
}

/** A searchable list of what the server offers for a field. */
export function ChoicePicker(props: Props): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <Popover.Root open={isOpen} onOpenChange={setOpen}>
      <Popover.Trigger asChild>{props.children}</Popover.Trigger>
      <Popover.Content
        aria-label={`Choose ${props.label.toLowerCase()}`}
        align="start"
        sideOffset={4}
        collisionPadding={8}
        className="z-10 w-[max(18rem,var(--radix-popover-trigger-width))] max-w-[calc(100vw-1rem)] rounded-lg border border-line-strong bg-surface shadow-xl"
      >
        <List {...props} close={() => setOpen(false)} />
      </Popover.Content>
    </Popover.Root>
  );
}
