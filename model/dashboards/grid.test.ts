import fc from 'fast-check';
import { expect, test } from 'vitest';
import { COLUMNS, freePlace, moved, nudged, resized, settled } from './grid';

const box = (x, y, width, height) => ({ x, y, width, height });
const overlap = (a, b) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

test('a dragged tile changes places with the one below once it is over its middle', () => {
  const tiles = [box(0, 0, 6, 2), box(0, 2, 6, 6)];
  expect(moved(tiles, tiles[0], 0, 2)).toEqual(tiles);
  expect(moved(tiles, tiles[0], 0, 3)).toEqual([box(0, 6, 6, 2), box(0, 0, 6, 6)]);
});

test('one press of a key passes a neighbour, and the opposite key comes back', () => {
  const tiles = [box(0, 0, 6, 2), box(0, 2, 6, 6), box(0, 8, 6, 2)];
  const down = nudged(tiles, tiles[0], 0, 1);
  expect(down.map(({ y }) => y)).toEqual([6, 0, 8]);
  expect(nudged(down, down[0], 0, -1)).toEqual(tiles);
  expect(nudged(tiles, tiles[0], 0, -1)).toEqual(tiles);
});

test('a tile that grows pushes its neighbour down, and stops at the edge', () => {
  const tiles = [box(3, 0, 3, 2), box(6, 0, 3, 2)];
  expect(resized(tiles, tiles[0], 20, 1)).toEqual([box(3, 0, 9, 3), box(6, 3, 3, 2)]);
});

test('a new tile goes beside the others while there is room', () => {
  const tiles = [box(0, 0, 6, 4), box(6, 0, 3, 2)];
  expect(freePlace(tiles, { width: 3, height: 2 })).toEqual(box(9, 0, 3, 2));
  expect(freePlace(tiles, { width: 6, height: 4 })).toEqual(box(6, 2, 6, 4));
});

test('after any change no tiles overlap or leave the grid, and no change changes nothing', () => {
  const within = (min, max) => fc.integer({ min, max });
  const anyBox = fc
    .tuple(within(0, 6), within(0, 20), within(2, 6), within(2, 6))
    .map((each) => box(...each));
  const anyChange = fc.constantFrom(moved, resized, nudged);
  fc.assert(
    fc.property(
      fc.array(anyBox, { minLength: 1, maxLength: 10 }),
      anyChange,
      within(-15, 15),
      within(-15, 15),
      (given, change, right, down) => {
        const tiles = settled(given);
        expect(change(tiles, tiles[0], 0, 0)).toEqual(tiles);
        const after = change(tiles, tiles[0], right, down);
        expect(after.filter((a) => after.some((b) => a !== b && overlap(a, b)))).toEqual([]);
        expect(after.filter(({ x, y, width }) => x < 0 || y < 0 || x + width > COLUMNS)).toEqual([]);
        expect(settled(after)).toEqual(after);
      },
    ),
    { seed: 11, numRuns: 300 },
  );
});
