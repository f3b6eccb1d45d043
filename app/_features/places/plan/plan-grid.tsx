import type { ReactNode } from 'react';
import { toMillimetre } from '@/lib/geometry';
import { AtPoint, PlanText } from './plan-marks';
import { pointAt, roundLength, type Size, type View } from './plan-view';

const MIN_CELL_PIXELS = 48;

function multiplesOf(step: number, from: number, to: number): number[] {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, at) =>
    toMillimetre((first + at) * step),
  );
}

/** Lines at round distances, numbered along the bottom and the left. */
export function PlanGrid({ view, size }: { view: View; size: Size }): ReactNode {
  const { x: left, y: top } = pointAt(view, size, { x: 0, y: 0 });
  const { x: right, y: bottom } = pointAt(view, size, { x: size.width, y: size.height });
  const step = roundLength(MIN_CELL_PIXELS * view.metresPerPixel);
  const corner = 24 * view.metresPerPixel;
  const [xs, ys] = [multiplesOf(step, left, right), multiplesOf(step, bottom, top)];
  const lines = [...xs.map((x) => `M${x} ${bottom}V${top}`), ...ys.map((y) => `M${left} ${y}H${right}`)];
  return (
    <g aria-hidden>
      <path d={lines.join('')} vectorEffect="non-scaling-stroke" className="stroke-line" />
      <path
        d={`M0 ${bottom}V${top}M${left} 0H${right}`}
        vectorEffect="non-scaling-stroke"
        className="stroke-line-strong"
      />
      {xs
        .filter((x) => x > left + corner)
        .map((x) => (
          <AtPoint key={x} point={{ x, y: bottom }}>
            <PlanText y={-10} className="fill-muted">{`${x} m`}</PlanText>
          </AtPoint>
        ))}
      {ys
        .filter((y) => y > bottom + corner)
        .map((y) => (
          <AtPoint key={y} point={{ x: left, y }}>
            <PlanText x={6} textAnchor="start" className="fill-muted">{`${y} m`}</PlanText>
          </AtPoint>
        ))}
    </g>
  );
}
