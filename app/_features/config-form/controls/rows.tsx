import { ArrowDownIcon, ArrowUpIcon, GripVerticalIcon, XIcon } from 'lucide-react';
import { type DragEvent, type ReactNode, useRef, useState } from 'react';
import { inWords } from './form-model';
import { moved } from './form-values';
import { IconButton, TextButton } from './parts';

const ROWS_AT_A_TIME = 25;

interface Props<Item> {
  items: Item[];
  onChange(items: Item[]): void;
  noun: string;
  /** With this, each item is a card under that heading, and can be moved. */
  titleOf?: ((item: Item) => string) | undefined;
  children(item: Item, index: number, change: (item: Item) => void): ReactNode;
}

/** The items of a list, each of which can be removed. */
export function Rows<Item>({ items, onChange, noun, titleOf, children }: Props<Item>): ReactNode {
  const [shown, setShown] = useState(ROWS_AT_A_TIME);
  const list = useRef<HTMLDivElement>(null);
  const dragged = useRef<number>(undefined);
  // Items have no ids, so these follow them about, and with them the focus and what is half typed.
  const keys = useRef<number[]>([]);
  const lastKey = useRef(0);
  if (items.length === keys.current.length + 1 && items.length > shown && items.length < shown * 8)
    setShown(items.length);
  keys.current = items.map((_, index) => keys.current[index] ?? ++lastKey.current);

  function move(from: number | undefined, to: number): void {
    if (from === undefined || to < 0 || to >= items.length) return;
    keys.current = moved(keys.current, from, to);
    onChange(moved(items, from, to));
  }
  function remove(index: number): void {
    keys.current = keys.current.toSpliced(index, 1);
    list.current?.focus();
    onChange(items.toSpliced(index, 1));
  }
  function startDrag(event: DragEvent, index: number): void {
    dragged.current = index;
    event.dataTransfer.setDragImage(event.currentTarget.closest('fieldset') as Element, 12, 12);
  }

  return (
    <div ref={list} tabIndex={-1} className="flex flex-col gap-2 outline-none empty:-mt-1.5">
      {items.slice(0, shown).map((item, index) => {
        const name = `${noun} ${index + 1}`;
        const content = children(item, index, (changed) => onChange(items.with(index, changed)));
        const remover = <IconButton label={`Remove ${name}`} icon={XIcon} onClick={() => remove(index)} />;
        return titleOf ? (
          <fieldset
            key={keys.current[index]}
            aria-label={inWords(name)}
            onDragOver={(event) => dragged.current !== undefined && event.preventDefault()}
            onDrop={() => move(dragged.current, index)}
            className="min-w-0 rounded-lg border"
          >
            <div className="flex items-center rounded-t-lg border-b bg-sunken px-1.5 py-0.5">
              {/* biome-ignore lint/a11y/noStaticElementInteractions: the buttons beside it do the same by keyboard. */}
              <span
                draggable
                onDragStart={(event) => startDrag(event, index)}
                onDragEnd={() => {
                  dragged.current = undefined;
                }}
                className="flex min-w-0 flex-1 cursor-grab items-center gap-1 font-medium text-small"
              >
                <GripVerticalIcon size={13} className="text-muted" />
                {titleOf(item) ? `${index + 1}. ${titleOf(item)}` : inWords(name)}
              </span>
              <IconButton
                label={`Move ${name} up`}
                icon={ArrowUpIcon}
                aria-disabled={index === 0}
                onClick={() => move(index, index - 1)}
              />
              <IconButton
                label={`Move ${name} down`}
                icon={ArrowDownIcon}
                aria-disabled={index === items.length - 1}
                onClick={() => move(index, index + 1)}
              />
              {remover}
            </div>
            <div className="p-2.5">{content}</div>
          </fieldset>
        ) : (
          <fieldset key={keys.current[index]} aria-label={inWords(name)} className="flex min-w-0 gap-1">
            <div className="min-w-0 flex-1">{content}</div>
            <div className="pt-1">{remover}</div>
          </fieldset>
        );
      })}
      {items.length > shown && (
        <TextButton onClick={() => setShown(shown + ROWS_AT_A_TIME)}>
          Show more ({(items.length - shown).toLocaleString()} left)
        </TextButton>
      )}
    </div>
  );
}
