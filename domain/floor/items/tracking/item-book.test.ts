import { expect, test } from 'vitest';
import { ItemBook } from './item-book';

const [TAG, OTHER] = ['3074257BF7194E4000001A85', 'AB12'];
const START = Date.UTC(2030, 0);
const square = (name, left) => ({
  name,
  floor: 'Ground',
  points: [
    [0, 0],
    [5, 0],
    [5, 5],
    [0, 5],
  ].map(([x, y]) => ({ x: x + left, y })),
});
const antennaZones = [
  { antenna: 1, zone: 'A' },
  { antenna: 2, zone: 'B' },
  { antenna: 3, zone: 'B' },
];
const JOB = {
  id: 'job',
  type: 'INVENTORY',
  facility: { id: 'depot', name: 'Depot' },
  reportingIntervalSeconds: 1,
  computeWindowSeconds: 4,
  minimumMovementMetres: 1,
  zones: [square('West', 0), square('East', 5)],
  readers: [
    { deviceId: 'one', floor: 'Ground', readerZone: 'Hall', antennaZones },
    { deviceId: 'two', floor: 'Ground', readerZone: 'Yard', antennaZones: [] },
  ],
};
const SPOTS = { A: ['one', 1], B: ['one', 2], b: ['one', 3], H: ['one', 4], Y: ['two', 1] };
const stored = (zone, lastSeenMs) => ({
  facilityId: 'depot',
  facility: 'Depot',
  floor: 'Ground',
  zone,
  x: null,
  y: null,
  tagId: null,
  deviceId: 'one',
  sequence: 7,
  enteredAt: new Date(lastSeenMs),
  lastSeenAt: new Date(lastSeenMs),
});

/** A book on a clock of the test's own. */
function tracking(recipe = {}, limit = undefined) {
  const book = new ItemBook(limit);
  const down = new Set();
  let now = START;
  book.follow([{ ...JOB, ...recipe }], now);
  function send(deviceId, event, payload, at = now) {
    const events = [{ deviceId, event, payload, at: new Date(at) }];
    for (const epc of book.strangersIn(events)) book.admit(epc, undefined, now);
    book.take(events, now);
  }
  const read = (spot, epc = TAG, at = now) =>
    send(SPOTS[spot][0], 'tagread', { epc, antenna: SPOTS[spot][1] }, at);
  function pass(seconds, eachSecond = () => {}) {
    for (let left = seconds; left > 0; left--) {
      book.tick(now, (id) => !down.has(id));
      eachSecond();
      now += 1_000;
      book.tick(now, (id) => !down.has(id));
      book.review(now);
    }
  }
  return {
    book,
    down,
    send,
    read,
    pass,
    now: () => now,
    /** Each word is the reads of one second. */
    reads(words) {
      for (const word of words.split(' ')) pass(1, () => [...word].map((spot) => read(spot)));
    },
    zones: (epc = TAG) => book.changes.filter(({ item }) => item.epc === epc).map(({ to }) => to.zone),
  };
}

function settled(recipe = {}) {
  const it = tracking(recipe);
  it.pass(30);
  return it;
}

test.for([
  ["the most reads win, and an antenna without a zone has its reader's", 'AHH', ['Hall']],
  ['antennas of one zone count together', 'AAABBbb', ['B']],
  ['one read is enough for a clean move', 'A B Y', ['A', 'B', 'Yard']],
  ['a handover takes one interval', 'AAA AAB BB', ['A', 'B']],
  ['a stray read moves nothing', 'AA AYA AA', ['A']],
  ['twice as many reads are not enough', 'A ABB ABB', ['A']],
  ['a quick return takes a lasting lead', `A B AAAAA ${'A'.repeat(15)}`, ['A', 'B', 'A']],
])('%s', ([, words, zones]) => {
  const it = settled();
  it.reads(words);
  expect(it.zones()).toEqual(zones);
});

test('a quick return with few reads is late, but not lost', () => {
  const it = settled();
  it.reads('A B A');
  expect(it.zones()).toEqual(['A', 'B']);
  it.pass(20);
  expect(it.zones()).toEqual(['A', 'B', 'A']);
});

test.for([
  ['AB', 1],
  ['AB', 3],
  ['AY', 2],
  ['AY', 30],
  ['ABY', 12],
])('a tag that %s read at random, %i times a second, stays put for an hour', ([spots, rate]) => {
  const it = settled();
  let seed = 7;
  const anySpot = () => {
    seed = (Math.imul(seed, 1_664_525) + 1_013_904_223) >>> 0;
    return spots[Math.floor((seed / 2 ** 32) * spots.length)];
  };
  const second = () => Array.from({ length: rate }, () => it.read(anySpot()));
  it.pass(30, second);
  const before = it.zones();
  expect(before.length).toBeLessThanOrEqual(2);
  it.pass(3_600, second);
  expect(it.zones()).toEqual(before);
});

test('an item that expires is first put at the door that it left by, but not at one that merely saw it too', () => {
  const it = settled({ tagExpirySeconds: 3 });
  const second = (spots) => it.pass(1, () => [...spots].map((spot) => it.read(spot, OTHER)));
  it.reads('A B A');
  for (const spots of ['A', 'AB', 'AB', 'ABBB']) second(spots);
  it.pass(40);
  expect(it.zones()).toEqual(['A', 'B', 'A', 'ABSENT']);
  expect(it.zones(OTHER)).toEqual(['A', 'ABSENT']);
});

test('reads that come both singly and in a batch count once', () => {
  const it = settled();
  it.send('one', 'tagreads', { tags: [{ epc: TAG, antenna: 2, readCount: 2 }], alsoSentSingly: true });
  it.send('two', 'tagreads', { tags: [{ epc: TAG.toLowerCase(), readCount: 3 }, { epc: 'not hex' }] });
  it.reads('BB');
  expect(it.zones()).toEqual(['Yard']);
});

test('a backlog gives the journey that it would have given live, and no second one if it comes again', () => {
  const it = settled();
  const backlog = () => [...'ABYA'].map((spot, at) => it.read(spot, TAG, START - 600_000 + at * 60_000));
  it.pass(2, backlog);
  expect(it.zones()).toEqual(['A', 'B', 'Yard', 'A']);
});

test('after a restart, neither old reads nor the reader that connects first move an item', () => {
  const it = tracking({ tagExpirySeconds: 5 });
  it.book.admit(TAG, stored('A', START - 3_600_000), START);
  it.down.add('one');
  it.read('B', TAG, START - 3_600_001);
  it.pass(40, () => [...'YYYYY'].map((spot) => it.read(spot)));
  it.down.clear();
  it.reads('YYA YA AYY');
  expect(it.zones()).toEqual([]);
  it.reads('Y'.repeat(20));
  expect(it.book.changes).toMatchObject([{ sequence: 8, from: { zone: 'A' }, to: { zone: 'Yard' } }]);
});

test('an item expires by the time that its reader was listening, and comes back', () => {
  const it = settled({ tagExpirySeconds: 10 });
  const another = () => it.read('A', OTHER);
  it.reads('A');
  it.pass(5, another);
  // Lost, though it seems online at first.
  it.pass(15);
  it.down.add('one');
  it.pass(600);
  it.down.clear();
  it.pass(3, another);
  expect(it.zones()).toEqual(['A']);
  it.pass(4, another);
  it.reads('A');
  expect(it.zones()).toEqual(['A', 'ABSENT', 'A']);
  it.pass(41);
  expect(it.zones().at(-1)).toBe('ABSENT');
});

test('an item that stays has heartbeats, for as long as it is read', () => {
  const it = settled({ tagHeartbeatSeconds: 10 });
  it.pass(25, () => it.read('A'));
  it.pass(60);
  expect(it.book.changes.map(({ kind }) => kind)).toEqual(['zone', 'heartbeat', 'heartbeat']);
});

test('positions are averaged over the window and over readers, and jitter is no move', () => {
  const it = settled({ type: 'LOCATION' });
  const at = (x) => () => {
    it.send('one', 'taglocation', { epc: TAG, x: x - 0.5, y: 2 });
    it.send('two', 'taglocation', { epc: TAG, x: x + 0.5, y: 3 });
  };
  const moves = () => it.book.changes.map(({ kind, to }) => [kind, to.zone, to.x, to.y]);
  it.pass(4, at(2));
  it.pass(4, at(2.8));
  it.pass(4, at(2));
  it.pass(4, at(10));
  expect(moves()).toEqual([
    ['zone', 'West', 2, 2.5],
    ['position', 'West', 4, 2.5],
    ['zone', 'East', 6, 2.5],
    ['position', 'East', 8, 2.5],
    ['position', 'East', 10, 2.5],
  ]);
  it.book.follow([{ ...JOB, type: 'LOCATION', zones: [] }], it.now());
  it.pass(1, at(10));
  expect(moves().at(-1)).toEqual(['zone', 'FACILITY', 10, 2.5]);
});

test('at the limit new tags are turned away, until idle ones have been stored and let go', () => {
  const it = tracking({}, 1);
  it.reads('A');
  it.pass(400);
  it.read('A', OTHER);
  expect(it.book.turnedAway).toBe(1);
  it.book.changes[0].item.storedSequence = 1;
  it.pass(3, () => it.read('A', OTHER));
  expect(it.zones(OTHER)).toEqual(['A']);
});
