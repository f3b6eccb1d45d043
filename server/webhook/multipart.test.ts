import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readMultipart } from './multipart';

const nearlyBoundaries = fc
  .array(
    fc.constantFrom(
      '\r',
      '\n',
      '\r\n',
      '-',
      '--',
      '\r\n--Xy',
      '\r\n--X-a',
      '\n--X \ta',
      '\xff',
      'a'.repeat(9_000),
    ),
  )
  .map((pieces) => pieces.join(''));

test('files come out byte for byte, wherever the network splits the body', async () => {
  const property = fc.asyncProperty(
    fc.array(nearlyBoundaries, { maxLength: 3 }),
    fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 }),
    fc.constantFrom('\r\n', '\n'),
    async (contents, sizes, newline) => {
      const parts = contents.map((content) =>
        ['--X', 'Content-Disposition: form-data; name="f"; filename="a"', '', content, ''].join(newline),
      );
      const body = Buffer.from(`${parts.join('')}--X--`, 'latin1');
      async function* chunks() {
        for (let at = 0, turn = 0; at < body.length; turn += 1) {
          const size = body[at + 200] === 0x61 && body[at] === 0x61 ? 200 : sizes[turn % sizes.length];
          yield body.subarray(at, at + size);
          at += size;
        }
      }
      const received = [];
      await readMultipart(chunks(), 'multipart/form-data; boundary=X', async ({ content }) => {
        received.push((await buffer(content)).toString('latin1'));
      });
      expect(received).toEqual(contents);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
