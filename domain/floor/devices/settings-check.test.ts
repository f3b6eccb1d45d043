import { expect, test } from 'vitest';
import { SCALE } from '@/testing/devices';
import { carriedOver, changedSettings, withDefaults } from './settings-check';

const schema = SCALE.settingsSchema;
const DEFAULTS = {
  host: 'scale',
  serial: 'S-1',
  settleMs: 500,
  gain: 0.5,
  beep: false,
  range: 'a',
  cells: ['a'],
};

test('a device starts with the default of each field that has one', () => {
  expect(withDefaults(schema, {})).toEqual(DEFAULTS);
});

test('a change leaves the other settings, and null puts one back to its default', () => {
  const stored = { ...DEFAULTS, settleMs: 900, notes: 'Two\nlines', pin: 'long enough' };
  expect(changedSettings(schema, stored, { gain: 0.3, settleMs: null, pin: null, serial: 'S-1' })).toEqual({
    ...DEFAULTS,
    notes: 'Two\nlines',
    gain: 0.3,
  });
});

test.for([
  [{ host: 7 }, 'Host must be text, not 7.'],
  [{ host: '' }, 'Host is required.'],
  [{ host: 'abcdefghijk' }, 'Host must have at most 10 characters.'],
  [{ host: 'a\nb' }, 'Host must be one line.'],
  [{ host: 'A' }, 'Host must match the pattern ^[a-z]+$.'],
  [{ serial: 'S-2' }, 'Serial is read-only.'],
  [{ notes: '😀😀' }, 'Notes must have at least 3 characters.'],
  [{ notes: 'x'.repeat(20_001) }, 'Notes must have at most 20,000 characters.'],
  [{ pin: 'short' }, 'PIN must have at least 8 characters.'],
  [{ pin: 12345678 }, 'PIN must be text.'],
  [{ settleMs: '500' }, 'Settling must be a number, not "500".'],
  [{ settleMs: 0 }, 'Settling must be at least 100.'],
  [{ settleMs: 250 }, 'Settling must go in steps of 100 from 100.'],
  [{ gain: 1.1 }, 'Gain must be at most 1.'],
  [{ beep: 'yes' }, 'Beep must be true or false, not "yes".'],
  [{ range: 'c' }, 'Range cannot be "c"; use one of "a", "b".'],
  [{ range: '' }, 'Range cannot be ""; use one of "a", "b".'],
  [{ cells: 'a' }, 'Cells must be a list, not "a".'],
  [{ cells: [] }, 'Cells must have at least 1 selected.'],
  [{ cells: ['a', 'b', 'c'] }, 'Cells must have at most 2 selected.'],
  [{ cells: ['a', 'a'] }, 'Cells must not have the same option twice.'],
  [{ cells: ['z'] }, 'Cells cannot be "z"; use one of "a", "b".'],
  [{ setleMs: 1 }, 'There is no setting called "setleMs"; did you mean "settleMs"?'],
  [[], 'The settings must be an object of values by key.'],
])('bad settings, case %#, are refused with the reason', ([changes, message]) => {
  expect(() => changedSettings(schema, DEFAULTS, changes)).toThrow(message);
});

test('an option that was disabled after it was chosen may stay', () => {
  expect(changedSettings(schema, { cells: ['c'] }, { cells: ['b', 'c'] }).cells).toEqual(['b', 'c']);
});

const edited = (elements, settings) =>
  carriedOver(schema, { tabs: [{ label: 'All', elements }] }, { ...DEFAULTS, ...settings }, 'Scale 1');

test('an edited schema keeps what still fits, and replaces a default that does not', () => {
  const elements = [
    { type: 'number', key: 'settleMs', label: 'Settling', max: 400, default: 200 },
    { type: 'slider', key: 'gain', label: 'Gain', min: 0, max: 2, step: 0.1 },
    { type: 'toggle', key: 'added', label: 'Added', default: true },
  ];
  expect(edited(elements, { gain: 0.7 })).toEqual({ settleMs: 200, gain: 0.7, added: true });
});

test.each([
  [{ type: 'number', key: 'settleMs', max: 600 }, 'must be at most 600'],
  [{ type: 'number', key: 'settleMs', readonly: true, default: 200 }, 'would be read-only'],
  [{ type: 'text', key: 'pin' }, 'would no longer be a password'],
  [{ type: 'text', key: 'pin', default: 'long enough' }, 'would no longer be a password'],
])('an edit to %j is refused, as a chosen value would be lost', (field, reason) => {
  expect(() => edited([{ ...field, label: 'It' }], { settleMs: 900, pin: 'long enough' })).toThrow(
    `"Scale 1" would lose its setting "It", which ${reason}.`,
  );
});
