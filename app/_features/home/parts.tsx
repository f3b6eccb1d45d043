import Link from 'next/link';
import type { ReactNode } from 'react';
import { durationOf } from '@/app/_ui/time';
import type { RunFilter } from '../runs/filter';

/** The address of the page's runs, narrowed further. Undefined for someone who may not see runs. */
export type LinkToRuns = (filter?: Partial<RunFilter>) => string | undefined;

const PERCENT = new Intl.NumberFormat(undefined, { style: 'percent', maximumSignificantDigits: 3 });
const NONE = '–';

export const percent = (share: number | null): string => (share === null ? NONE : PERCENT.format(share));
export const duration = (ms: number | null): string => (ms === null ? NONE : durationOf(ms));

/** A percentile can be 5% over the true value, and the run that it stands for must be in the list. */
export function atLeastAsSlow(percentileMs: number | null): Partial<RunFilter> {
  return { minDurationMs: String(Math.floor((percentileMs ?? 0) / 1.05)) };
}

interface LinkProps {
  href: string | undefined;
  className?: string;
  children: ReactNode;
}

export function MaybeLink({ href, className = '', children }: LinkProps): ReactNode {
  return href ? (
    <Link href={href} prefetch={false} className={`hover:underline ${className}`}>
      {children}
    </Link>
  ) : (
    <span className={className}>{children}</span>
  );
}

interface CardProps {
  title: string;
  /** At the end of the title's line. */
  aside?: ReactNode;
  children: ReactNode;
}

export function Card({ title, aside, children }: CardProps): ReactNode {
  return (
    <section aria-label={title} className="min-w-0 rounded-lg border px-4 py-3">
      <div className="flex flex-wrap items-baseline justify-between gap-x-4 pb-1">
        <h2 className="font-semibold">{title}</h2>
        {aside}
      </div>
      {children}
    </section>
  );
}
