import { expect, onTestFinished, test, vi } from 'vitest';
import { boxVerdict } from '@/model/devices/box-verdict';
import { connectReader, simulator } from '@/testing/llrp';
import { controlledDriver, controlledPair, itemsOf, SHIRT, SOCK } from '@/testing/tunnel';
import { boxEvent, MAX_TAGS_IN_A_BOX } from './definition/tunnel';
import { contentsOf } from './judge-box';

const SSCC = '3174257BF4499602D2000000';
const IN_HOUSE = 'E28011700000020A1B2C3D4E';
const BY_INPUT = { tunnelMode: 'input', tunnelFailOutput: 2, tunnelPassOutput: 3, tunnelPulseMs: 60_000 };

async function tunnel(settings = {}) {
  const pair = await controlledPair({ ...BY_INPUT, ...settings });
  const { reader, events } = pair;
  const read = (epcs) => epcs.forEach((epc) => void reader.sendRead({ epc }));
  async function verdictOf(passage) {
    const before = events.boxvalidated.length;
    await passage();
    await expect.poll(() => events.boxvalidated.length, { interval: 5 }).toBe(before + 1);
    return boxVerdict.parse(events.boxvalidated.at(-1));
  }
  const send = (epcs) =>
    verdictOf(() => {
      reader.setGpi(1, true);
      read(epcs);
      reader.setGpi(1, false);
    });
  return { ...pair, read, send, verdictOf };
}

const codesOf = ({ reasons }) => reasons.map(({ code }) => code);

test('a box of one product passes, each tag counted once and its own label not at all', async () => {
  const { send, read, reader } = await tunnel({ tunnelExpectedQuantity: 3, tagEvents: ['tagreads'] });
  const shirts = itemsOf(SHIRT, 3);
  read(itemsOf(SOCK, 1));
  expect(await send([...shirts, SSCC, ...shirts])).toMatchObject({
    passed: true,
    quantity: 3,
    products: [{ gtin: SHIRT, quantity: 3, epcs: shirts }],
    containers: [SSCC],
    output: 3,
  });
  expect([reader.gpo(2), reader.gpo(3)]).toEqual([false, true]);
});

test('a box with one stray product is diverted, and the verdict names it', async () => {
  const { send, reader } = await tunnel({ tunnelExpectedQuantity: 3 });
  expect(await send([...itemsOf(SOCK, 1), ...itemsOf(SHIRT, 3)])).toMatchObject({
    passed: false,
    reasons: [
      { code: 'MIXED_PRODUCTS', message: `It holds 2 products: 3 of ${SHIRT}, 1 of ${SOCK}.` },
      { code: 'WRONG_QUANTITY', message: 'Its quantity is 4, and should be 3.' },
    ],
    output: 2,
  });
  expect([reader.gpo(2), reader.gpo(3)]).toEqual([true, false]);
});

test('a tag with no GTIN is a stray too, unless mixed boxes are allowed, and an empty box fails', async () => {
  const { send, configure } = await tunnel({ tunnelTtlSeconds: 0 });
  const box = [...itemsOf(SHIRT, 2), IN_HOUSE];
  expect((await send(box)).reasons[0].message).toContain('1 with no GTIN');
  await configure({ tunnelSingleProduct: false });
  expect(await send(box)).toMatchObject({ passed: true, quantity: 3 });
  expect(codesOf(await send([]))).toEqual(['EMPTY']);
});

test('tags of an earlier box are dropped until they are cleared, or a shorter TTL has passed', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => vi.useRealTimers());
  const { send, invoke, configure } = await tunnel();
  const socks = itemsOf(SOCK, 2);
  await send(socks);
  expect(await send([socks[0], ...itemsOf(SHIRT, 2)])).toMatchObject({
    passed: true,
    quantity: 2,
    repeats: 1,
  });
  expect(await invoke('clearvalidation')).toEqual({ cleared: 4 });
  expect(await send(socks)).toMatchObject({ passed: true, repeats: 0 });

  vi.advanceTimersByTime(299_000);
  expect((await send(socks)).reasons[0].message).toContain('only 2 of earlier boxes');
  vi.advanceTimersByTime(11_000);
  await configure({ tunnelTtlSeconds: 10 });
  expect(await send(socks)).toMatchObject({ passed: true, repeats: 0 });
});

test('by command, a box has its own reference and expectations, and a resting reader reads only for it', async () => {
  const { invoke, read, reader, caughtUp } = await tunnel({ tunnelMode: 'command', autoStart: false });
  reader.setGpi(1, true);
  await caughtUp();
  await expect(invoke('stopvalidation')).rejects.toThrow('No box is in the tunnel');
  await expect(invoke('startvalidation', { expectedGtin: '80614141123450' })).rejects.toThrow('check digit');
  await invoke('startvalidation', { reference: 'B-7', expectedGtin: SHIRT, expectedQuantity: 2 });
  await expect(invoke('startvalidation')).rejects.toThrow('Stop that one first');
  read(itemsOf(SOCK, 2));
  await caughtUp();
  const verdict = await invoke('stopvalidation');
  expect([verdict.reference, codesOf(verdict)]).toEqual(['B-7', ['WRONG_PRODUCT']]);
  await expect.poll(() => reader.isReading).toBe(false);
});

test('with a barrier at each end, the box lasts from the first to the second', async () => {
  const { reader, read, verdictOf } = await tunnel({ tunnelStopInput: 2, tunnelStopLevel: 'high' });
  const verdict = await verdictOf(() => {
    reader.setGpi(1, true);
    reader.setGpi(1, false);
    read(itemsOf(SHIRT, 2));
    reader.setGpi(2, true);
  });
  expect(verdict).toMatchObject({ passed: true, quantity: 2 });
});

test('a box that is stuck, or has too many tags, is diverted', async () => {
  const { send, invoke, configure, verdictOf } = await tunnel({ tagEvents: ['tagreads'] });
  const crammed = await send(itemsOf(SHIRT, MAX_TAGS_IN_A_BOX + 1));
  expect([crammed.quantity, crammed.output, codesOf(crammed)]).toEqual([
    MAX_TAGS_IN_A_BOX,
    2,
    ['TOO_MANY_TAGS'],
  ]);
  await configure({ tunnelTimeoutSeconds: 1 });
  const stuck = await verdictOf(() => invoke('startvalidation'));
  expect([stuck.output, codesOf(stuck)]).toEqual([2, ['TIMED_OUT', 'EMPTY']]);
});

test('a lost connection fails the box inside, and the next one still knows the earlier boxes', async () => {
  const { send, read, reader, session, singletons, events, caughtUp } = await tunnel();
  const [first, second] = [itemsOf(SOCK, 2), itemsOf(SHIRT, 3)];
  await send(first);
  reader.setGpi(1, true);
  read(second);
  await caughtUp();
  reader.dropConnection();
  await session.lost;
  await session.close();
  expect(codesOf(events.boxvalidated[1])).toEqual(['INTERRUPTED']);

  const again = await connectReader(reader.port, BY_INPUT, { singletons, driver: controlledDriver });
  await again.invoke('startvalidation');
  read([...first, ...second]);
  await again.caughtUp();
  expect(await again.invoke('stopvalidation')).toMatchObject({ passed: true, quantity: 3, repeats: 2 });
});

test('a box that was inside before the reader was connected is diverted as it leaves', async () => {
  const reader = await simulator();
  reader.setGpi(1, true);
  const { events } = await connectReader(reader.port, BY_INPUT, { driver: controlledDriver });
  reader.setGpi(1, false);
  await expect.poll(() => events.boxvalidated.map(codesOf)).toEqual([['INTERRUPTED', 'EMPTY']]);
  expect(reader.gpo(2)).toBe(true);
});

test('the tunnel leaves an output in network mode alone, and says so', async () => {
  const { send, invoke, reader } = await tunnel();
  await invoke('setgpomode', { pin: 2, mode: 'network' });
  expect(await send([])).toMatchObject({
    output: null,
    outputError: expect.stringContaining('network mode'),
  });
  expect(reader.gpo(2)).toBe(false);
});

test.for([
  [{ tunnelStopInput: 9 }, 'no input 9'],
  [{ tunnelFailOutput: 7 }, 'no output 7'],
  [{ tunnelPassOutput: 2 }, 'both a pass and a failure'],
])('%j is refused by name, and the earlier settings stay', async ([settings, message]) => {
  const { configure, send } = await tunnel();
  await expect(configure(settings)).rejects.toThrow(message);
  expect((await send([])).output).toBe(2);
});

test("the event's sample is what its tags would give", () => {
  const [sample] = boxEvent.payloadSchema.examples;
  expect(sample).toMatchObject(contentsOf(sample.products.flatMap(({ epcs }) => epcs)));
});
