import { expect, test } from 'vitest';
import { sizeOf } from '@/expression/values/budget';
import { isLargerThan, jsonText } from './json-text';
import { extended } from './list-extensions';

test('a list that grows, also in two ways from one base, is written and measured as a fresh copy of it is', () => {
  let list = [];
  for (let pass = 0; pass < 200; pass += 1) {
    const sibling = extended(list, ['other']);
    list = extended(list, pass % 7 ? [{ pass, note: 'Grüße 😀' }, [null]] : []);
    for (const each of [sibling, list]) {
      const text = JSON.stringify(each);
      const bytes = Buffer.byteLength(text);
      expect([jsonText(each), sizeOf(each)]).toEqual([text, sizeOf(JSON.parse(text))]);
      expect([isLargerThan(each, bytes - 1), isLargerThan(each, bytes)]).toEqual([true, false]);
    }
  }
});
