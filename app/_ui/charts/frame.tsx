import Link from 'next/link';
import { type KeyboardEvent, type ReactNode, useState } from 'react';
import { labellingFor } from './labelling';
import type { Scale } from './scale';

export interface Series {
  name: string;
  /** A CSS colour. Without one, it takes the next of the theme's. */
  colour?: string;
}

export interface Point {
  /** Below the plot. */
  label: string;
  /** The label is a name, and not a time or a number. */
  isNamed?: boolean;
  /** In its tooltip, if there is more to say than the label. */
  title?: string;
  /** One for each series. Null is a gap. */
  values: (number | null)[];
  href?: string | undefined;
}

/** A chart fills its parent, which must have a height. */
export interface ChartProps {
  /** What it shows, for those who cannot see it. */
  label: string;
  series: Series[];
  points: Point[];
  format?(value: number): string;
}

const COLOURS = [
  'var(--color-accent)',
  'light-dark(#c2620a, #f0a04b)',
  'light-dark(#0d8a80, #4cc9bd)',
  'light-dark(#8a4fd0, #bf9af5)',
  'light-dark(#c43d82, #f58ab9)',
  'light-dark(#6b7d12, #b3c94f)',
  'var(--color-muted)',
];

export function colourOf(series: Series[], index: number): string | undefined {
  return series[index]?.colour ?? COLOURS[index % COLOURS.length];
}

const IN_FULL = new Intl.NumberFormat(undefined, { maximumSignificantDigits: 12 });
const IN_SHORT = new Intl.NumberFormat(undefined, { notation: 'compact', maximumSignificantDigits: 3 });

function Key({ series, index }: { series: Series[]; index: number }): ReactNode {
  return (
    <span className="inline-flex min-w-0 items-center gap-1.5">
      <span className="size-2 shrink-0 rounded-xs" style={{ background: colourOf(series, index) }} />
      <span className="truncate">{series[index]?.name}</span>
    </span>
  );
}

function Labels({ points }: { points: Point[] }): ReactNode {
  const { every, thinsWhenNarrow } = labellingFor(points);
  const shown = points
    .map(({ label }, index) => ({ label, index }))
    .filter(({ index }) => index % every === 0);
  return (
    <div
      aria-hidden
      className="@container relative col-start-2 h-6 overflow-clip [overflow-clip-margin:1.5rem]"
    >
      {shown.map(({ label, index }, order) => (
        <span
          key={index}
          style={
            {
              left: `${(100 * (index + 0.5)) / points.length}%`,
              '--room': `${(100 * every) / points.length}%`,
            } as object
          }
          className={`absolute top-1 max-w-(--room) -translate-x-1/2 truncate px-px ${thinsWhenNarrow ? '@max-lg:max-w-[calc(2*var(--room))]' : ''} ${thinsWhenNarrow && order % 2 ? '@max-lg:hidden' : ''}`}
        >
          {label}
        </span>
      ))}
    </div>
  );
}

const MOVES: Record<string, (plot: Element, column: Element) => Element | null> = {
  ArrowLeft: (_plot, column) => column.previousElementSibling,
  ArrowRight: (_plot, column) => column.nextElementSibling,
  Home: (plot) => plot.firstElementChild,
  End: (plot) => plot.lastElementChild,
};

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const { key, currentTarget: column } = event;
  const next = column.parentElement && MOVES[key]?.(column.parentElement, column);
  if (!(next instanceof HTMLElement)) return;
  event.preventDefault();
  next.focus();
}

/** A column over each point, which tells its values to the pointer, the keyboard and a screen reader. */
function Columns({ series, points, format = IN_FULL.format }: ChartProps): ReactNode {
  const [active, setActive] = useState<number>();
  const wordsFor = (value: number | null): string => (value === null ? 'none' : format(value));
  const shown = active === undefined ? undefined : points[active];
  const share = ((active ?? 0) + 0.5) / points.length;
  return (
    <>
      <div className="absolute inset-0 flex">
        {[...points.entries()].map(([index, { label, title = label, values, href }]) => {
          const said = values.map((value, at) => `${series[at]?.name} ${wordsFor(value)}`);
          const props = {
            'aria-label': `${title}: ${said.join(', ')}`,
            tabIndex: index === points.length - 1 ? 0 : -1,
            onKeyDown: moveFocus,
            onFocus: () => setActive(index),
            onPointerEnter: () => setActive(index),
            onBlur: () => setActive(undefined),
            onPointerLeave: () => setActive(undefined),
            className: 'min-w-0 flex-1 hover:bg-ink/5',
          };
          return href ? (
            <Link key={index} href={href} prefetch={false} {...props} />
          ) : (
            <span key={index} role="img" {...props} />
          );
        })}
      </div>
      {shown && (
        <div
          aria-hidden
          style={share < 0.5 ? { left: `${100 * share}%` } : { right: `${100 - 100 * share}%` }}
          className="pointer-events-none absolute top-0 z-10 mx-3 w-max max-w-56 rounded-md border bg-surface px-2.5 py-1.5 text-ink shadow-md"
        >
          <p className="font-medium">{shown.title ?? shown.label}</p>
          {[...shown.values.entries()].map(([index, value]) => (
            <p key={index} className="flex justify-between gap-4 tabular-nums">
              <Key series={series} index={index} /> {wordsFor(value)}
            </p>
          ))}
        </div>
      )}
    </>
  );
}

/** Axes, legend and tooltip around SVG marks. A point is one unit wide, and the plot 100 units high. */
export function ChartFrame({
  scale,
  children,
  ...chart
}: ChartProps & { scale: Scale; children: ReactNode }): ReactNode {
  const { label, series, points, format = IN_SHORT.format } = chart;
  return (
    <figure
      aria-label={label}
      className="grid size-full grid-cols-[auto_minmax(0,1fr)] grid-rows-[minmax(0,1fr)_auto_auto] gap-x-2 pt-2 text-muted text-small"
    >
      <div aria-hidden className="flex flex-col-reverse justify-between text-right tabular-nums">
        {scale.ticks.map((tick) => (
          <span key={tick} className="whitespace-nowrap leading-0">
            {format(tick)}
          </span>
        ))}
      </div>
      <div className="relative">
        <svg
          aria-hidden="true"
          viewBox={`0 0 ${Math.max(points.length, 1)} 100`}
          preserveAspectRatio="none"
          className="absolute size-full overflow-visible **:[vector-effect:non-scaling-stroke]"
        >
          {scale.ticks.map((tick) => (
            <path
              key={tick}
              d={`M0 ${scale.depthOf(tick)}H${Math.max(points.length, 1)}`}
              className={tick === 0 ? 'stroke-line-strong' : 'stroke-line'}
            />
          ))}
          {children}
        </svg>
        <Columns {...chart} />
      </div>
      <Labels points={points} />
      {series.length > 1 && (
        <div aria-hidden className="col-start-2 flex flex-wrap gap-x-4">
          {[...series.keys()].map((index) => (
            <Key key={index} series={series} index={index} />
          ))}
        </div>
      )}
    </figure>
  );
}
