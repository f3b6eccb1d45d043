import fc from 'fast-check';
import { expect, test } from 'vitest';
import { highestTransmitPower } from '@/app/_features/places/configurations/transmit-power';
import { nearestOnEdge, overlapOf, polygonFault, zoneAt } from '@/lib/geometry';
import { box, corners } from '@/testing/places';
import { tidied, zoneFaults } from './zone-map';

const SEEDED = { seed: 23, numRuns: 300 };
const zone = (name, points, floor = 'Ground') => ({ name, floor, points });
const faults = (...zones) =>
  [...zoneFaults(zones.map(tidied), ['Ground', 'Attic'])].map(({ message }) => message);

test.each([
  [[zone('A', corners([10, 5], [10, 0], [5, 5], [5, 0]))], 'Zone "A" crosses itself at (7.5, 2.5)'],
  [[zone('A', corners([0, 0], [4, 0], [2, 0], [2, 2]))], 'Zone "A" crosses itself at (2, 0)'],
  [[zone('A', corners([0, 0], [1, 1]))], 'Zone "A" needs at least 3 points'],
  [[zone('A', corners([0, 0], [0.1, 0.2], [0.3, 0.6]))], 'Zone "A" has no area'],
  [[zone('A', corners([0, 0], [1, 0], [1, 0], [1, 1]))], 'has (1, 0) twice, as points 2 and 3'],
  [[zone('A', box(0, 0, 1e9, 1))], 'has point 2 over 10,000 m'],
  [[zone('Door 3', box(0, 0, 1, 1))], 'The name of zone "Door 3" cannot have a space'],
  [[zone('ABSENT', box(0, 0, 1, 1))], 'is reserved'],
  [[zone('A', box(0, 0, 1, 1), 'Roof')], 'the floor "Roof", which the facility does not have'],
  [[zone('A', box(0, 0, 1, 1)), zone('A', box(2, 0, 3, 1))], 'Two zones on one floor are called "A"'],
  [[zone('A', box(0, 0, 4, 4)), zone('B', box(0, 0, 4, 4))], 'Zones "A" and "B" overlap at (2, 2)'],
])('fault %# is refused by name', (zones, message) => {
  expect(faults(...zones)).toEqual([expect.stringContaining(message)]);
});

test('an outline may end on its first point, and zones on different floors may overlap', () => {
  const closed = [...box(0, 0, 1, 1), { x: 0, y: 0 }];
  expect(faults(zone('a*_:-9', closed), zone('B', closed, 'Attic'))).toEqual([]);
});

test('boxes overlap just when their ranges do, however they are sheared', () => {
  const [start, length] = [fc.integer({ min: -4, max: 4 }), fc.integer({ min: 1, max: 5 })];
  const boxes = fc.tuple(start, start, length, length).map(([x, y, w, h]) => [x, y, x + w, y + h]);
  const property = fc.property(boxes, boxes, start, (a, b, shear) => {
    const sheared = (sides) =>
      box(...sides).map(({ x, y }) => ({ x: x * 0.1 + y * shear * 0.07, y: y * 0.3 + x * 0.01 }));
    const overlaps = a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
    expect(overlapOf(sheared(a), sheared(b)) !== undefined).toBe(overlaps);
  });
  fc.assert(property, SEEDED);
});

test('the slices of a star are sound, share edges only, and each holds its own centre', () => {
  const radii = fc.array(fc.integer({ min: 1, max: 50 }), { minLength: 3, maxLength: 12 });
  const property = fc.property(radii, (all) => {
    const turn = (2 * Math.PI) / all.length;
    const tips = all.map((radius, at) => ({
      x: radius * Math.cos(at * turn),
      y: radius * Math.sin(at * turn),
    }));
    const slices = tips.map((tip, at) => zone(`S${at}`, [{ x: 0, y: 0 }, tip, tips[(at + 1) % tips.length]]));
    expect(polygonFault(tips)).toBeUndefined();
    expect(faults(...slices)).toEqual([]);
    for (const { name, points } of slices) {
      const [, a, b] = points;
      expect(zoneAt(slices, 'Ground', { x: (a.x + b.x) / 3, y: (a.y + b.y) / 3 })?.name).toBe(name);
    }
  });
  fc.assert(property, SEEDED);
});

test("a point put on a neighbour's slanting edge makes no overlap", () => {
  const edge = corners([0, 0], [70, 33]);
  const property = fc.property(fc.integer({ min: 5, max: 60 }), (x) => {
    const below = zone('B', [edge[0], { x: 70, y: -5 }, nearestOnEdge(edge, { x, y: 3 })]);
    expect(faults(zone('A', [...edge, { x: 0, y: 33 }]), below)).toEqual([]);
  });
  fc.assert(property, SEEDED);
});

test('the highest transmit power allows for the cable and the antenna', () => {
  const feed = { antennaGainDbi: 8, cableMetres: 4, cableLossDbPerMetre: 0.5 };
  expect(
    [
      { watts: 2, reference: 'ERP' },
      { watts: 4, reference: 'EIRP' },
    ].map((limit) => highestTransmitPower(limit, feed)),
  ).toEqual([29, 30]);
});
