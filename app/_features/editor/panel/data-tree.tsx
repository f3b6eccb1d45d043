import { ChevronRightIcon } from 'lucide-react';
import { type ReactNode, useContext, useMemo, useState } from 'react';
import { TextButton } from '@/app/_features/config-form/controls/parts';
import { type Picked, startDrag, TargetContext } from '@/app/_features/config-form/expression/context';
import { abbreviate, type Key, spell } from '@/app/_features/config-form/expression/environment';
import { isListOrObject, isObject, type Json } from '@/lib/json';

const ROWS_AT_A_TIME = 50;
const FEW_ENOUGH_TO_OPEN = 12;

interface Place {
  /** How an expression names the whole value. Without it, fields cannot be picked. */
  root: string | undefined;
  keys: Key[];
}

/** A field's name, to click or drag into a parameter. */
export function FieldChip({ root, keys, children }: Place & { children: ReactNode }): ReactNode {
  const target = useContext(TargetContext);
  const [isLost, setLost] = useState(false);
  if (root === undefined)
    return <span className="max-w-[60%] shrink-0 truncate py-[3px] pr-1">{children}</span>;
  // A setting that takes a path reads it in each record, so a leading index is left out.
  const path = (typeof keys[0] === 'number' ? keys.slice(1) : keys).join('.');
  const picked: Picked = { expression: spell(root, keys), path };
  return (
    <>
      <button
        type="button"
        draggable
        aria-label={`Insert ${picked.expression}`}
        title={picked.expression}
        onDragStart={(event) => startDrag(event.dataTransfer, picked)}
        onClick={() => (target?.current ? target.current(picked) : setLost(true))}
        onBlur={() => setLost(false)}
        className="h-6 min-w-6 max-w-44 shrink-0 truncate rounded border bg-surface px-1.5 hover:border-accent hover:text-accent"
      >
        {children}
      </button>
      {isLost && (
        <span role="status" className="shrink-0 py-[3px] font-sans text-caution">
          Click a parameter first.
        </span>
      )}
    </>
  );
}

function keysOf(value: Json): Key[] {
  if (Array.isArray(value)) return [...value.keys()];
  return isObject(value) ? Object.keys(value) : [];
}

function Row({ value, ...place }: Place & { value: Json }): ReactNode {
  const size = useMemo(() => keysOf(value).length, [value]);
  const name = place.keys.at(-1);
  const [isOpen, setOpen] = useState(
    size <= FEW_ENOUGH_TO_OPEN && place.keys.length <= 2 && !(Number(name) > 0),
  );
  const noun = `${Array.isArray(value) ? 'item' : 'field'}${size === 1 ? '' : 's'}`;
  const colour =
    typeof value === 'string'
      ? 'text-good'
      : value === null || isListOrObject(value)
        ? 'text-muted'
        : 'text-caution';
  return (
    <li>
      <div className="flex items-start gap-1.5">
        <FieldChip {...place}>{name}</FieldChip>
        {size > 0 ? (
          <button
            type="button"
            aria-expanded={isOpen}
            onClick={() => setOpen(!isOpen)}
            className="flex h-6 items-center gap-0.5 whitespace-nowrap text-muted"
          >
            {size.toLocaleString()} {noun}
            <ChevronRightIcon size={12} className={isOpen ? 'rotate-90' : ''} />
          </button>
        ) : (
          <span className={`wrap-anywhere min-w-0 py-[3px] ${colour}`}>{abbreviate(value)}</span>
        )}
      </div>
      {isOpen && size > 0 && (
        <div className="mt-0.5 ml-2 border-l pl-2.5">
          <DataTree {...place} value={value} />
        </div>
      )}
    </li>
  );
}

const MAX_TEXT_LENGTH = 5_000;

/** Only so much is put on the page at a time, so that a large value does not freeze it. */
export function DataTree({ value, root, keys }: Place & { value: Json }): ReactNode {
  const [shown, setShown] = useState(ROWS_AT_A_TIME);
  const names = useMemo(() => keysOf(value), [value]);
  if (names.length === 0) {
    const isLong = typeof value === 'string' && value.length > MAX_TEXT_LENGTH;
    const text = typeof value === 'string' && value ? value.slice(0, MAX_TEXT_LENGTH) : abbreviate(value);
    return (
      <p className="wrap-anywhere whitespace-pre-wrap">
        {text}
        {isLong && '…'}
      </p>
    );
  }
  return (
    <ul className="space-y-0.5">
      {names.slice(0, shown).map((name) => (
        <Row
          key={name}
          root={root}
          keys={[...keys, name]}
          value={(value as Record<Key, Json>)[name] ?? null}
        />
      ))}
      {names.length > shown && (
        <li className="font-sans">
          <TextButton onClick={() => setShown(shown + ROWS_AT_A_TIME)}>
            Show more ({(names.length - shown).toLocaleString()} left)
          </TextButton>
        </li>
      )}
    </ul>
  );
}
