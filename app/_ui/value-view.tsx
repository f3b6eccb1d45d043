import { ChevronRightIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { isListOrObject, type Json, type JsonObject } from '@/lib/json';
import { CopyButton } from './copy';

// Only so much is put on the page at a time, so that a large value does not freeze it.
const ROWS_AT_A_TIME = 50;
const MAX_TEXT_LENGTH = 2_000;
const MAX_JSON_LENGTH = 100_000;
const FEW_ENOUGH_TO_OPEN = 8;

function shortened(text: string, length: number): string {
  return text.length > length
    ? `${text.slice(0, length)}… (${text.length.toLocaleString()} characters; copy for all)`
    : text;
}

function Scalar({ value }: { value: Json }): ReactNode {
  if (typeof value === 'string')
    return <span className="whitespace-pre-wrap">"{shortened(value, MAX_TEXT_LENGTH)}"</span>;
  return (
    <span className={value === null || isListOrObject(value) ? 'text-muted' : 'text-accent'}>
      {JSON.stringify(value)}
    </span>
  );
}

export function hasParts(value: Json): value is Json[] | JsonObject {
  return isListOrObject(value) && Object.keys(value).length > 0;
}

function Branch({
  name,
  value,
  isProminent,
}: {
  name: string;
  value: Json[] | JsonObject;
  isProminent: boolean;
}): ReactNode {
  const size = Object.keys(value).length;
  const [isOpen, setOpen] = useState(isProminent && size <= FEW_ENOUGH_TO_OPEN && name !== 'headers');
  return (
    <li>
      <button
        type="button"
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
        className="-ml-4 flex items-center gap-1 text-left text-muted"
      >
        <ChevronRightIcon size={12} className={`shrink-0 ${isOpen ? 'rotate-90' : ''}`} />
        {name}: {size.toLocaleString()} {Array.isArray(value) ? 'item' : 'field'}
        {size === 1 ? '' : 's'}
      </button>
      {isOpen && <Parts value={value} isProminent={Array.isArray(value) && size === 1} />}
    </li>
  );
}

/** Prominent parts, which are those at the top and a list's only item, are open at first if they are small. */
function Parts({ value, isProminent }: { value: Json[] | JsonObject; isProminent: boolean }): ReactNode {
  const [shown, setShown] = useState(ROWS_AT_A_TIME);
  const entries = Object.entries(value);
  return (
    <ul className="space-y-0.5 pl-3.5">
      {entries.slice(0, shown).map(([name, part]) =>
        hasParts(part) ? (
          <Branch key={name} name={name} value={part} isProminent={isProminent} />
        ) : (
          <li key={name}>
            <span className="text-muted">{name}: </span>
            <Scalar value={part} />
          </li>
        ),
      )}
      {entries.length > shown && (
        <li>
          <button type="button" onClick={() => setShown(shown + ROWS_AT_A_TIME)} className="text-accent">
            Show more ({(entries.length - shown).toLocaleString()} left)
          </button>
        </li>
      )}
    </ul>
  );
}

export function ValueTree({ value }: { value: Json }): ReactNode {
  return hasParts(value) ? <Parts value={value} isProminent /> : <Scalar value={value} />;
}

/** A value as a tree, or as `children` show it, with its JSON one click away. */
export function ValueView({
  title,
  value,
  children = <ValueTree value={value} />,
}: {
  title: string;
  value: Json;
  children?: ReactNode;
}): ReactNode {
  const [asJson, setAsJson] = useState(false);
  const json = (): string => JSON.stringify(value, null, 2);
  return (
    <section aria-label={title}>
      <div className="mb-1 flex items-center gap-1">
        <h3 className="mr-auto font-medium">{title}</h3>
        <button
          type="button"
          aria-pressed={asJson}
          onClick={() => setAsJson(!asJson)}
          className="h-6 rounded px-1.5 text-muted text-small hover:bg-hover aria-pressed:bg-hover aria-pressed:text-ink"
        >
          JSON
        </button>
        <CopyButton label={title.toLowerCase()} text={json} />
      </div>
      <div className="wrap-anywhere rounded-md border bg-sunken p-2 font-mono text-small">
        {asJson ? <pre className="whitespace-pre-wrap">{shortened(json(), MAX_JSON_LENGTH)}</pre> : children}
      </div>
    </section>
  );
}
