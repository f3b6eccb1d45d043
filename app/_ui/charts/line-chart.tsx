import type { ReactNode } from 'react';
import { ChartFrame, type ChartProps, colourOf } from './frame';
import { type Scale, scaleFor } from './scale';

/** The line through the values, and a dot for each that has no neighbour to be joined to. */
function trace(values: (number | null)[], scale: Scale): { line: string; dots: string } {
  let [line, dots] = ['', ''];
  for (const [at, value] of values.entries()) {
    if (value === null) continue;
    const place = `${at + 0.5} ${scale.depthOf(value)}`;
    const [follows, leads] = [values[at - 1], values[at + 1]].map((other) => typeof other === 'number');
    line += `${follows ? 'L' : 'M'}${place}`;
    if (!follows && !leads) dots += `M${place}h0.0001`;
  }
  return { line, dots };
}

export function LineChart(chart: ChartProps): ReactNode {
  const { series, points } = chart;
  const scale = scaleFor(points.flatMap(({ values }) => values.filter((value) => value !== null)));
  return (
    <ChartFrame {...chart} scale={scale}>
      {[...series.keys()].map((index) => {
        const { line, dots } = trace(
          points.map(({ values }) => values[index] ?? null),
          scale,
        );
        return (
          <g
            key={index}
            fill="none"
            strokeLinecap="round"
            strokeLinejoin="round"
            style={{ stroke: colourOf(series, index) }}
          >
            <path d={line} strokeWidth={1.75} />
            <path d={dots} strokeWidth={6} />
          </g>
        );
      })}
    </ChartFrame>
  );
}
