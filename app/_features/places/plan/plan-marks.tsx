import { type ComponentProps, createContext, type ReactNode, useContext } from 'react';
import { insidePoint, type Point } from '@/lib/geometry';

export interface Plan {
  metresPerPixel: number;
  /** Where on the floor a pointer is. */
  pointOf(pointer: { clientX: number; clientY: number }): Point;
}

export const PlanContext = createContext<Plan>({ metresPerPixel: 1, pointOf: () => ({ x: 0, y: 0 }) });

/** For the children of a `FloorPlan`. */
export function usePlan(): Plan {
  return useContext(PlanContext);
}

function svgPoints(points: readonly Point[]): string {
  return points.map(({ x, y }) => `${x},${y}`).join(' ');
}

/** Draws its children round a point of the floor, upright and in pixels, so that they keep their size at any zoom. */
export function AtPoint({ point, ...group }: { point: Point } & ComponentProps<'g'>): ReactNode {
  const { metresPerPixel: scale } = usePlan();
  return <g {...group} transform={`translate(${point.x} ${point.y}) scale(${scale} ${-scale})`} />;
}

/** Inside an `AtPoint`. Its halo keeps it legible over lines and pictures. */
export function PlanText({ className = 'fill-ink', ...text }: ComponentProps<'text'>): ReactNode {
  return (
    <text
      textAnchor="middle"
      dominantBaseline="central"
      strokeWidth={3}
      strokeLinejoin="round"
      paintOrder="stroke"
      {...text}
      className={`pointer-events-none stroke-sunken text-small ${className}`}
    />
  );
}

export interface PlanZone {
  name: string;
  points: readonly Point[];
  /** A second line under its name. */
  note?: string | undefined;
  tone?: keyof typeof TONES | undefined;
}

const TONES = {
  plain: 'fill-accent/8 stroke-accent/60',
  chosen: 'fill-accent/20 stroke-accent',
  bad: 'fill-bad/15 stroke-bad',
};

export function ZoneShape({ name, points, note, tone = 'plain' }: PlanZone): ReactNode {
  return (
    <g>
      <polygon
        points={svgPoints(points)}
        vectorEffect="non-scaling-stroke"
        strokeWidth={1.5}
        strokeLinejoin="round"
        className={TONES[tone]}
      />
      {points.length > 2 && (
        <AtPoint point={insidePoint(points)}>
          <PlanText className="fill-ink font-medium">{name}</PlanText>
          {note && (
            <PlanText y={16} className="fill-muted">
              {note}
            </PlanText>
          )}
        </AtPoint>
      )}
    </g>
  );
}

export interface PlanReader extends Point {
  name: string;
  yaw: number;
}

/** Its tip shows which way it faces. */
export function ReaderMark({ name, x, y, yaw }: PlanReader): ReactNode {
  return (
    <AtPoint point={{ x, y }}>
      <path d="M-6 6V-4L0 -10L6 -4V6Z" transform={`rotate(${yaw})`} className="fill-ink stroke-sunken" />
      <PlanText y={19} className="fill-muted">
        {name}
      </PlanText>
    </AtPoint>
  );
}
