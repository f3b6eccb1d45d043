import { ChevronRightIcon, type LucideIcon, PlusIcon } from 'lucide-react';
import { type ComponentProps, Fragment, type ReactNode, useId, useState } from 'react';
import { CONTROL } from '@/app/_ui/field';

export const INPUT = `h-8 w-full min-w-0 placeholder:text-muted ${CONTROL}`;

export function IconButton({
  label,
  icon: Icon,
  className = '',
  ...button
}: ComponentProps<'button'> & { label: string; icon: LucideIcon }): ReactNode {
  return (
    <button
      type="button"
      aria-label={label}
      title={label}
      {...button}
      className={`grid size-6 shrink-0 place-items-center rounded text-muted hover:bg-hover hover:text-ink aria-disabled:opacity-40 ${className}`}
    >
      <Icon size={14} />
    </button>
  );
}

export function TextButton({ children, ...button }: ComponentProps<'button'>): ReactNode {
  return (
    <button
      type="button"
      {...button}
      className="inline-flex h-6 shrink-0 items-center gap-1 w-fit rounded px-1 font-medium text-accent text-small hover:bg-hover disabled:opacity-60"
    >
      {children}
    </button>
  );
}

export function AddButton({ noun, onClick }: { noun: string; onClick(): void }): ReactNode {
  return (
    <TextButton onClick={onClick}>
      <PlusIcon size={13} /> Add {noun}
    </TextButton>
  );
}

/** A small select without a frame, for what is seldom changed. */
export function QuietSelect(props: ComponentProps<'select'>): ReactNode {
  return (
    <select
      {...props}
      className="field-sizing-content my-[3px] h-6 shrink-0 self-start rounded bg-surface px-1 text-muted text-small hover:bg-hover"
    />
  );
}

/** One of a few, side by side. */
export function Segments<Value extends string>(props: {
  label: string;
  options: readonly Value[];
  value: Value;
  onChange(value: NoInfer<Value>): void;
}): ReactNode {
  const name = useId();
  return (
    <div role="radiogroup" aria-label={props.label} className="flex w-fit shrink-0 rounded-md bg-hover p-0.5">
      {props.options.map((option) => (
        <label
          key={option}
          className="relative whitespace-nowrap rounded px-2 py-[3px] text-muted text-small outline-accent has-checked:bg-surface has-checked:text-ink has-checked:shadow-xs has-focus-visible:outline-2"
        >
          <input
            type="radio"
            name={name}
            checked={option === props.value}
            onChange={() => props.onChange(option)}
            className="absolute inset-0 size-full cursor-pointer opacity-0"
          />
          {option}
        </label>
      ))}
    </div>
  );
}

/** Its content is not rendered until it is opened. */
export function Fold(props: { title: string; startsOpen?: boolean; children: ReactNode }): ReactNode {
  const [isOpen, setOpen] = useState(props.startsOpen ?? false);
  return (
    <div className="flex w-full min-w-0 flex-col gap-2">
      <button
        type="button"
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
        className="flex min-h-6 items-center gap-1 self-start text-left font-medium text-muted text-small hover:text-ink"
      >
        <ChevronRightIcon size={13} className={`shrink-0 ${isOpen ? 'rotate-90' : ''}`} />
        {props.title}
      </button>
      {isOpen && props.children}
    </div>
  );
}

/** A definition's Markdown, which has only code and links, as text. */
export function Prose({ children }: { children: string }): ReactNode {
  const pieces = children.replace(/\[([^\]]+)\]\([^)]+\.md[^)]*\)/g, '$1').split('`');
  return [...pieces.entries()].map(([at, piece]) => (
    <Fragment key={at}>{at % 2 ? <code className="font-mono">{piece}</code> : piece}</Fragment>
  ));
}
