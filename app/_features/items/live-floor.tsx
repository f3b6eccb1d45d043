import Link from 'next/link';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { useRequest, useRootField } from '@/app/_api/graphql';
import { PICTURE } from '@/app/_features/places/facility/documents';
import { Loaded } from '@/app/_ui/states';
import { distance, type Point } from '@/lib/geometry';
import { FloorPlan } from '../places/plan/floor-plan';
import { usePlan } from '../places/plan/plan-marks';
import { type Layout, LOCATIONS, type Locations } from './documents';
import { zoneInWords } from './parts';

type Dot = Point & { epc: string };

interface Props {
  facility: Layout;
  floor: Layout['floors'][number] | undefined;
}

const LIVE_MS = 1_000;
const DOT_PIXELS = 4;
const REACH_PIXELS = 12;

function Dots({ dots }: { dots: Dot[] }): ReactNode {
  const radius = DOT_PIXELS * usePlan().metresPerPixel;
  return dots.map(({ epc, x, y }) => (
    <circle
      key={epc}
      cx={x}
      cy={y}
      r={radius}
      vectorEffect="non-scaling-stroke"
      className="cursor-pointer fill-accent stroke-surface"
    >
      <title>{epc}</title>
    </circle>
  ));
}

/** Items that are on no one floor count on each. */
function countsOn(floor: string | undefined, { itemCounts }: Locations): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { zone, count } of itemCounts.filter((each) => each.floor === null || each.floor === floor))
    counts.set(zone, (counts.get(zone) ?? 0) + count);
  return counts;
}

function ZoneCounts({ counts }: { counts: Map<string, number> }): ReactNode {
  if (counts.size === 0)
    return <p className="px-2 text-muted">No items here. They appear while a job runs.</p>;
  return (
    <ul aria-label="Items in each zone">
      {[...counts]
        .sort(([a], [b]) => a.localeCompare(b))
        .map(([zone, count]) => (
          <li key={zone}>
            <Link
              href={`/items?${new URLSearchParams({ zone })}`}
              prefetch={false}
              className="flex h-8 items-center justify-between gap-3 rounded-md px-2 hover:bg-hover"
            >
              <span className="truncate">{zoneInWords(zone)}</span>
              <span className="font-medium tabular-nums">{count.toLocaleString()}</span>
            </Link>
          </li>
        ))}
    </ul>
  );
}

export function LiveFloor({ facility, floor }: Props): ReactNode {
  const router = useRouter();
  const locations = useRequest(
    ['planItems', facility.id, floor?.name],
    LOCATIONS,
    { facilityId: facility.id, floor: floor?.name ?? null },
    { refetchInterval: LIVE_MS },
  );
  const id = floor?.id ?? '';
  const picture = useRootField(['planPicture', id], PICTURE, { id }, { enabled: id !== '' }).data;
  const zones = facility.currentZoneMap?.zones.filter((zone) => zone.floor === floor?.name) ?? [];
  const readers = facility.readers.flatMap((reader) =>
    reader.placement && reader.floor === floor?.name ? { ...reader.placement, name: reader.device.name } : [],
  );
  return (
    <Loaded query={locations}>
      {(now) => {
        const counts = countsOn(floor?.name, now);
        const dots = now.items.nodes.flatMap(({ epc, x, y }) =>
          x === null || y === null ? [] : { epc, x, y },
        );
        const open = (point: Point, metresPerPixel: number): void => {
          const [nearest] = dots.toSorted((a, b) => distance(a, point) - distance(b, point));
          if (nearest && distance(nearest, point) <= REACH_PIXELS * metresPerPixel)
            router.push(`/items/${nearest.epc}`);
        };
        return (
          <div className="grid border-b lg:grid-cols-[1fr_18rem]">
            <FloorPlan
              label={`Items on ${floor?.name ?? 'the floor'}`}
              className="h-96 lg:h-[calc(100dvh-12rem)]"
              zones={zones.map((zone) => ({ ...zone, note: (counts.get(zone.name) ?? 0).toLocaleString() }))}
              readers={readers}
              picture={picture}
              alsoShow={dots}
              onPick={open}
            >
              <Dots dots={dots} />
            </FloorPlan>
            <div className="overflow-y-auto p-2 lg:max-h-[calc(100dvh-12rem)] lg:border-l">
              <h2 className="px-2 py-1.5 font-semibold">Zones</h2>
              <ZoneCounts counts={counts} />
              {now.items.pageInfo.hasNextPage && (
                <p className="px-2 pt-2 text-muted text-small">
                  The plan shows the first {dots.length.toLocaleString()} items. The counts are of all.
                </p>
              )}
            </div>
          </div>
        );
      }}
    </Loaded>
  );
}
