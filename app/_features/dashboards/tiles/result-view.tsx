import { LockIcon, TriangleAlertIcon } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { ApiError } from '@/app/_api/graphql';
import { BarChart } from '@/app/_ui/charts/bar-chart';
import { LineChart } from '@/app/_ui/charts/line-chart';
import { Loading } from '@/app/_ui/states';
import type { Result, Tile } from './documents';
import { chartOf, figureInWords, figureOf, isOfNumbers, rowsIn, writersFor } from './shape';

interface Props {
  title: string;
  kind: Tile['kind'];
  result: Result;
}

const MAX_CELL_LENGTH = 500;

function Fault({ isDenial = false, children }: { isDenial?: boolean; children: string }): ReactNode {
  const Icon = isDenial ? LockIcon : TriangleAlertIcon;
  return (
    <div
      role="alert"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it.
      tabIndex={0}
      className={`flex max-h-full gap-2 overflow-auto ${isDenial ? 'text-muted' : 'text-bad'}`}
    >
      <Icon size={14} className="mt-[3px] shrink-0" />
      <p className="wrap-anywhere">{children}</p>
    </div>
  );
}

/** As large as its tile allows, so that it can be read across a hall. */
function Figure({ result }: Props): ReactNode {
  const figure = figureOf(result);
  if ('fault' in figure) return <Fault>{figure.fault}</Fault>;
  return (
    <p className="flex size-full items-center [container-type:size]">
      <span
        style={{ fontSize: `max(0.8125rem, min(70cqh, ${140 / Math.max(figure.text.length, 4)}cqw))` }}
        className="truncate font-semibold tabular-nums leading-tight"
      >
        {figure.text}
      </span>
    </p>
  );
}

function Chart({ title, kind, result }: Props): ReactNode {
  const chart = chartOf(result);
  if ('fault' in chart) return <Fault>{chart.fault}</Fault>;
  const Marks = kind === 'LINE' ? LineChart : BarChart;
  const { unit } = result;
  const format = unit && unit !== 'COUNT' ? (value: number) => figureInWords(value, unit) : undefined;
  return <Marks label={title} format={format} {...chart} />;
}

function Rows({ title, result }: Props): ReactNode {
  // Nobody scrolls a wall, so the latest comes first.
  const rows = result.interval ? rowsIn(result).toReversed() : rowsIn(result);
  const writers = writersFor(result);
  const looks = result.columns.map(
    (_name, index) =>
      `max-w-64 truncate border-b px-2 first:pl-0 last:pr-0 ${index > 0 && isOfNumbers(rows, index) ? 'text-right' : 'text-left'}`,
  );
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it.
    <div tabIndex={0} className="h-full overflow-auto">
      <table aria-label={title} className="min-w-full border-separate border-spacing-0 tabular-nums">
        <thead>
          <tr className="h-7">
            {[...result.columns.entries()].map(([index, name]) => (
              <th
                key={index}
                className={`sticky top-0 bg-surface font-medium text-muted text-small ${looks[index]}`}
              >
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {[...rows.entries()].map(([position, row]) => (
            <tr key={position} className="h-8">
              {[...row.entries()].map(([index, value]) => (
                <td key={index} className={looks[index]}>
                  {writers[index]?.(value).slice(0, MAX_CELL_LENGTH)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

const VIEWS = { NUMBER: Figure, LINE: Chart, BAR: Chart, TABLE: Rows };

// Every tile is drawn again at each move of a drag.
const Shown = memo(function Shown(props: Props): ReactNode {
  const { kind, result } = props;
  if (rowsIn(result).length === 0)
    return <p className="grid h-full place-items-center text-muted">Nothing to show</p>;
  const View = VIEWS[kind];
  return (
    <div className="flex h-full flex-col gap-1">
      <div className="min-h-0 flex-1">
        <View {...props} />
      </div>
      {result.isCut && <p className="text-caution text-small">There is more than can be shown here.</p>}
    </div>
  );
});

/** It fills its parent. An error takes the place of earlier figures, which would pass for current ones. */
export function ResultView({
  answer: { data, error },
  ...tile
}: Omit<Props, 'result'> & { answer: { data: Result | null | undefined; error: Error | null } }): ReactNode {
  if (error)
    return <Fault isDenial={error instanceof ApiError && error.code === 'FORBIDDEN'}>{error.message}</Fault>;
  if (data) return <Shown {...tile} result={data} />;
  return <Loading className="h-full" />;
}
