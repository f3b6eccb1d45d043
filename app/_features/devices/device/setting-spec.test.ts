import { expect, test } from 'vitest';
import { entryOf, readSetting, specOf } from './setting-spec';

test.for([
  ['text', '007'],
  ['number', 0],
  ['slider', 27.5],
  ['number', null],
  ['toggle', false],
  ['toggle', true],
  ['select', '1'],
  ['checkbox-group', ['1', '2']],
])('a %s that holds %j gives it back', ([type, value]) => {
  expect(readSetting({ type }, entryOf({ type }, value))).toEqual(value);
});

test('a select offers no value only if it has none, or may have none', () => {
  const field = { type: 'select', key: 'mode', label: 'Mode', options: [{ value: 'a', label: 'A' }] };
  const offered = (...given) => specOf(...given, false).options.map(({ label }) => label);
  expect(offered(field, 'a')).toEqual(['A']);
  expect(offered(field, undefined)).toEqual(['Choose…', 'A']);
  expect(offered({ ...field, allowEmpty: true }, 'a')).toEqual(['None', 'A']);
});
