import {
  boundsOf,
  boundsOverlap,
  MAX_DISTANCE_METRES,
  overlapOf,
  type Point,
  type PolygonFault,
  polygonFault,
  toMillimetre,
  type Zone,
} from '@/lib/geometry';
import { grouped } from '../limits';

const ZONE_LIMITS = { zones: 500, pointsInZone: 100, pointsInMap: 5_000, nameLength: 100 } as const;

const RESERVED_NAMES = ['ABSENT', 'FACILITY'];

export interface ZoneFault {
  message: string;
  /** The places in the list of the zones that are at fault. */
  zones: number[];
  /** Where on their floor it is, if it is at one spot. */
  at?: Point;
}

/** As a phrase to follow "The name". */
export function zoneNameFault(name: string): string | undefined {
  if (name === '') return 'must not be empty';
  if (name.length > ZONE_LIMITS.nameLength) return `must have at most ${ZONE_LIMITS.nameLength} characters`;
  if (RESERVED_NAMES.includes(name)) return 'is reserved for items that are in no zone';
  const [stray] = name.match(/[^A-Za-z0-9*_:-]/u) ?? [];
  if (stray === undefined) return undefined;
  return `cannot have ${stray === ' ' ? 'a space' : JSON.stringify(stray)}: use A to Z, a to z, 0 to 9 and * _ : -`;
}

/** To the millimetre, and without the repeat of the first point that GeoJSON and CAD programs end an outline with. */
export function tidied({ name, floor, points }: Zone): Zone {
  const rounded = points.map(({ x, y }) => ({ x: toMillimetre(x), y: toMillimetre(y) }));
  const [first, last] = [rounded[0], rounded.at(-1)];
  const isClosed = rounded.length > 3 && first?.x === last?.x && first?.y === last?.y;
  return { name: name.trim(), floor: floor.trim(), points: isClosed ? rounded.slice(0, -1) : rounded };
}

function spot({ x, y }: Point): string {
  return `(${x}, ${y})`;
}

function explain(fault: PolygonFault): string {
  switch (fault.kind) {
    case 'too-few-points':
      return 'needs at least 3 points';
    case 'no-area':
      return 'has no area: all its points are in one line';
    case 'repeated-point':
      return `has ${spot(fault.at)} twice, as points ${fault.first + 1} and ${fault.second + 1}`;
    case 'self-crossing':
      return `crosses itself at ${spot(fault.at)}, where the edges from points ${fault.first + 1} and ${fault.second + 1} meet. List its points in order round its edge`;
  }
}

function shapeFault({ points }: Zone): { phrase: string; at?: Point } | undefined {
  if (points.length > ZONE_LIMITS.pointsInZone)
    return { phrase: `has over ${ZONE_LIMITS.pointsInZone} points` };
  const far = points.findIndex(({ x, y }) => !(Math.max(Math.abs(x), Math.abs(y)) <= MAX_DISTANCE_METRES));
  if (far >= 0)
    return { phrase: `has point ${far + 1} over ${grouped(MAX_DISTANCE_METRES)} m from the origin` };
  const fault = polygonFault(points);
  return fault && { phrase: explain(fault), ...('at' in fault && { at: fault.at }) };
}

function titleOf({ name }: Zone, place: number): string {
  return name && name.length <= ZONE_LIMITS.nameLength ? JSON.stringify(name) : `${place + 1}`;
}

function sizeFault(zones: readonly Zone[]): string | undefined {
  if (zones.length > ZONE_LIMITS.zones) return `A zone map may have at most ${ZONE_LIMITS.zones} zones.`;
  return zones.reduce((sum, { points }) => sum + points.length, 0) > ZONE_LIMITS.pointsInMap
    ? `A zone map may have at most ${grouped(ZONE_LIMITS.pointsInMap)} points in all.`
    : undefined;
}

/** Finds the faults one by one, so a caller pays only for as many as it takes. */
export function* zoneFaults(zones: readonly Zone[], floors: readonly string[]): Generator<ZoneFault> {
  const tooLarge = sizeFault(zones);
  if (tooLarge) return yield { message: tooLarge, zones: [] };

  const sound = [];
  for (const [place, zone] of zones.entries()) {
    const title = titleOf(zone, place);
    const badName = zoneNameFault(zone.name);
    const namesake = zones.findIndex(({ name, floor }) => name === zone.name && floor === zone.floor);
    if (badName) yield { message: `The name of zone ${title} ${badName}`, zones: [place] };
    else if (namesake < place)
      yield { message: `Two zones on one floor are called ${title}.`, zones: [namesake, place] };
    if (!floors.includes(zone.floor))
      yield {
        message: `Zone ${title} is on the floor ${JSON.stringify(zone.floor.slice(0, 200))}, which the facility does not have.`,
        zones: [place],
      };
    const { phrase, ...where } = shapeFault(zone) ?? {};
    if (phrase) yield { message: `Zone ${title} ${phrase}.`, zones: [place], ...where };
    else sound.push({ ...zone, place, title, bounds: boundsOf(zone.points) });
  }

  for (const [index, one] of sound.entries())
    for (const other of sound.slice(index + 1)) {
      if (one.floor !== other.floor || !boundsOverlap(one.bounds, other.bounds)) continue;
      const at = overlapOf(one.points, other.points);
      if (at)
        yield {
          message: `Zones ${one.title} and ${other.title} overlap at ${spot(at)}. They may share an edge, but no area.`,
          zones: [one.place, other.place],
          at,
        };
    }
}
