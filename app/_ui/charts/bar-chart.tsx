import type { ReactNode } from 'react';
import { ChartFrame, type ChartProps, colourOf } from './frame';
import { scaleFor } from './scale';

type Segment = [base: number, end: number];

/** Positive values pile up from zero, and negative ones down. */
function stack(values: (number | null)[]): Segment[] {
  const reached = { up: 0, down: 0 };
  return values.map((value) => {
    const side = (value ?? 0) < 0 ? 'down' : 'up';
    const base = reached[side];
    reached[side] += value ?? 0;
    return [base, reached[side]];
  });
}

// In percent of the plot, so that one failure among thousands of runs can still be seen.
const MIN_HEIGHT = 1;

/** A bar for each point, in which the series are stacked. */
export function BarChart(chart: ChartProps): ReactNode {
  const { series, points } = chart;
  const stacks = points.map(({ values }) => stack(values));
  const scale = scaleFor(stacks.flat(2));
  const width = Math.min(0.7, points.length / 10);

  function outline([base, end]: Segment = [0, 0], at: number): string {
    const height = Math.max(Math.abs(scale.depthOf(end) - scale.depthOf(base)), MIN_HEIGHT);
    const rise = Math.sign(base - end) * height;
    return rise ? `M${at + (1 - width) / 2} ${scale.depthOf(base)}v${rise}h${width}v${-rise}z` : '';
  }
  return (
    <ChartFrame {...chart} scale={scale}>
      {[...series.keys()].map((index) => (
        <path
          key={index}
          d={stacks.map((segments, at) => outline(segments[index], at)).join('')}
          style={{ fill: colourOf(series, index) }}
        />
      ))}
    </ChartFrame>
  );
}
