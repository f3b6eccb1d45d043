import { expect, test } from 'vitest';
import { MAX_EVENT_LENGTH, ObjectSplitter } from './object-splitter';

const EVENTS = [{ zone: 'a "}" \\', tag_reads: [{ epc: '01' }] }, {}, { site: 'Köln {' }];
const [one, two, three] = EVENTS.map((event) => JSON.stringify(event));
const overLines = JSON.stringify(EVENTS[0], null, 1).replaceAll('\n', '\r\ndata: ');

test.for([
  ['an unclosed array', `[[${one}],[${two}],[${three}]`],
  ['lines of JSON', `\uFEFF${one}\r\n\r\n${two}\n${three}`],
  ['server-sent events', `: hi {\nevent: {a}\ndata: [${one},${two}]\n\nid: {1}\ndata:${three}\n\n`],
  ['an event over several lines', `data: ${overLines}\r\n\r\ndata: ${two}\r\n\r\ndata: ${three}\r\n`],
])('%s gives the same events wherever it is cut', ([, text]) => {
  for (let cut = 0; cut <= text.length; cut++) {
    const splitter = new ObjectSplitter();
    const pieces = [text.slice(0, cut), text.slice(cut)].flatMap((part) => [...splitter.split(part)]);
    expect(pieces.map((piece) => JSON.parse(piece))).toEqual(EVENTS);
  }
});

test.for(['{"a": [{', '{"a": "b'])('an event cut short at %s does not swallow the next', (broken) => {
  expect([...new ObjectSplitter().split(`data: ${broken}\n\ndata: ${one}\n\n`)].at(-1)).toBe(one);
});

test('an event that never ends is refused at the limit', () => {
  expect(() => [...new ObjectSplitter().split('{"a":"'.padEnd(MAX_EVENT_LENGTH + 1))]).toThrow(
    'limit of 4 MB',
  );
});
