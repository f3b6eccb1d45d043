import { type PointerEvent, type ReactNode, useRef } from 'react';
import { edgesOf, type Point, type Zone } from '@/lib/geometry';
import { AtPoint, PlanText, usePlan } from '../plan/plan-marks';
import { middleOf, snapped } from './snapping';

interface Props {
  points: Point[];
  neighbours: Zone[];
  onChange(points: Point[]): void;
}

/** For a pointer. The list of points beside the plan does the same by keyboard. */
export function ZoneHandles({ points, neighbours, onChange }: Props): ReactNode {
  const { pointOf, metresPerPixel } = usePlan();
  const dragged = useRef(0);

  function grab(event: PointerEvent<SVGElement>, place: number): void {
    event.stopPropagation();
    event.currentTarget.setPointerCapture(event.pointerId);
    dragged.current = place;
  }

  function drag(event: PointerEvent<SVGElement>): void {
    if (event.currentTarget.hasPointerCapture(event.pointerId))
      onChange(points.with(dragged.current, snapped(pointOf(event), neighbours, metresPerPixel)));
  }

  return edgesOf(points).map(([corner, next], place) => (
    <g key={place}>
      <AtPoint
        point={middleOf(corner, next)}
        className="cursor-copy"
        onPointerMove={drag}
        onPointerDown={(event) => {
          grab(event, place + 1);
          onChange(points.toSpliced(place + 1, 0, middleOf(corner, next)));
        }}
      >
        <circle r={3.5} strokeWidth={12} stroke="transparent" className="fill-accent" />
      </AtPoint>
      <AtPoint
        point={corner}
        className="cursor-move"
        onPointerMove={drag}
        onPointerDown={(event) => grab(event, place)}
        onDoubleClick={() => points.length > 3 && onChange(points.toSpliced(place, 1))}
      >
        <circle r={7} strokeWidth={2} className="fill-surface stroke-accent" />
        <PlanText x={13} y={-13}>
          {place + 1}
        </PlanText>
      </AtPoint>
    </g>
  ));
}
