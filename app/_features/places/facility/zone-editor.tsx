import { type ReactNode, useDeferredValue, useMemo, useState } from 'react';
import { useViewer } from '@/app/_api/use-viewer';
import { Button } from '@/app/_ui/button';
import { areaOf, distance, type Point, type Zone, zoneAt } from '@/lib/geometry';
import { tidied, type ZoneFault, zoneFaults } from '@/model/places/zone-map';
import { FloorPlan, type PlanPicture } from '../plan/floor-plan';
import { AtPoint, type PlanZone } from '../plan/plan-marks';
import type { Facility } from './documents';
import { REACH_PIXELS, snapped } from './snapping';
import { ZoneForm } from './zone-form';
import { ZoneHandles } from './zone-handles';

interface Props {
  facility: Facility;
  floor: string;
  picture: PlanPicture | null;
  /** Those of all floors. */
  zones: Zone[];
  onChange(zones: Zone[]): void;
}

const MAX_FAULTS_SHOWN = 10;

function firstFaults(zones: Zone[], floors: Facility['floors']): ZoneFault[] {
  const faults = [];
  for (const fault of zoneFaults(
    zones.map(tidied),
    floors.map(({ name }) => name),
  ))
    if (faults.push(fault) === MAX_FAULTS_SHOWN) break;
  return faults;
}

function freshName(zones: Zone[]): string {
  let number = 1;
  while (zones.some(({ name }) => name === `Zone_${number}`)) number += 1;
  return `Zone_${number}`;
}

export function ZoneEditor({ facility, floor, picture, zones, onChange }: Props): ReactNode {
  const mayWrite = useViewer().can('device:write');
  const [chosen, choose] = useState(-1);
  const [wantsToDraw, setDrawing] = useState(false);
  const checked = useDeferredValue(zones);
  const faults = useMemo(() => firstFaults(checked, facility.floors), [checked, facility.floors]);
  const zone = zones[chosen];
  const isDrawing = wantsToDraw && zone !== undefined;
  const here = [...zones.entries()].filter(([, each]) => each.floor === floor);
  const neighbours = here.filter(([place]) => place !== chosen).map(([, each]) => each);
  const reshape = (points: Point[]): void => zone && onChange(zones.with(chosen, { ...zone, points }));

  function pick(point: Point, metresPerPixel: number): void {
    if (!isDrawing) choose(zones.indexOf(zoneAt(zones, floor, point) as Zone));
    else if (!zone.points.some((each) => distance(each, point) <= REACH_PIXELS * metresPerPixel))
      reshape([...zone.points, snapped(point, neighbours, metresPerPixel)]);
    else if (zone.points.length > 2) setDrawing(false);
  }

  function begin(): void {
    onChange([...zones, { name: freshName(zones), floor, points: [] }]);
    choose(zones.length);
    setDrawing(true);
  }

  function toneOf(place: number): PlanZone['tone'] {
    if (faults.some((fault) => fault.zones.includes(place))) return 'bad';
    return place === chosen ? 'chosen' : 'plain';
  }

  return (
    <div className="grid lg:h-[calc(100dvh-10.5rem)] lg:grid-cols-[1fr_20rem] lg:grid-rows-1">
      <FloorPlan
        label={`Plan of ${floor}`}
        className={`max-lg:h-96 ${isDrawing ? 'cursor-crosshair' : ''}`}
        picture={picture}
        zones={here.map(([place, each]) => ({ ...each, tone: toneOf(place) }))}
        readers={facility.readers.flatMap((each) =>
          each.floor === floor && each.placement ? [{ ...each.placement, name: each.device.name }] : [],
        )}
        onPick={pick}
      >
        {faults.map(
          ({ message, at, zones: [place = -1] }) =>
            at &&
            zones[place]?.floor === floor && (
              <AtPoint key={message} point={at}>
                <path d="M-5-5L5 5M-5 5L5-5" strokeWidth={2.5} className="stroke-bad" />
              </AtPoint>
            ),
        )}
        {zone && mayWrite && (
          <g className={isDrawing ? 'pointer-events-none' : undefined}>
            <ZoneHandles points={zone.points} neighbours={neighbours} onChange={reshape} />
          </g>
        )}
      </FloorPlan>
      <div className="flex flex-col gap-3 overflow-y-auto p-4 max-lg:border-t lg:border-l">
        {mayWrite && (
          <Button onClick={isDrawing ? () => setDrawing(false) : begin}>
            {isDrawing ? 'Finish drawing' : 'New zone'}
          </Button>
        )}
        <p className="text-muted empty:hidden">
          {isDrawing && 'Click its corners in order and then the first again, or add points below.'}
          {here.length === 0 &&
            'No zones on this floor yet. A location job reports the zone that each tag is in.'}
        </p>
        <ul aria-label="Zones" className="max-h-48 shrink-0 overflow-y-auto empty:hidden">
          {here.map(([place, { name, points }]) => (
            <li key={place}>
              <button
                type="button"
                aria-pressed={place === chosen}
                onClick={() => choose(place)}
                className="flex h-8 w-full items-center justify-between gap-2 rounded-md px-2 -outline-offset-2 hover:bg-hover aria-pressed:bg-hover"
              >
                <span className="truncate font-medium">{name}</span>
                <span className="shrink-0 text-muted">{areaOf(points).toFixed(1)} m²</span>
              </button>
            </li>
          ))}
        </ul>
        {zone && (
          <fieldset disabled={!mayWrite} className="flex min-w-0 flex-col gap-3">
            <ZoneForm
              key={chosen}
              zone={zone}
              onChange={(changed) => onChange(zones.with(chosen, changed))}
              onDelete={() => {
                onChange(zones.toSpliced(chosen, 1));
                choose(-1);
                setDrawing(false);
              }}
            />
          </fieldset>
        )}
        <div role="status" className="space-y-1 text-bad">
          {faults.map(({ message }, at) => (
            <p key={at}>{message}</p>
          ))}
        </div>
      </div>
    </div>
  );
}
