import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { settingsForm } from '@/app/_features/editor/panel/settings-form';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { formOf } from './form-model';
import { fits, isShown, modeOf, numberOrText, stored } from './form-values';

function partsOf({ control }) {
  return (
    control.fields ??
    control.variants?.flatMap(({ fields }) => fields) ??
    [control.item ?? control.list].filter(Boolean)
  );
}
const allIn = (field) => [field, ...partsOf(field).flatMap(allIn)];
const withoutControl = (form) =>
  allIn(form)
    .filter(({ control }) => control.kind === 'unknown')
    .map(({ name }) => name);
const formFor = (type) => formOf(NODE_DEFINITIONS.get(type).config);
const fieldOf = (type, name) => partsOf(formFor(type)).find((field) => field.name === name);

describe.each([...NODE_DEFINITIONS.values()])('the form of $type', ({ config, example }) => {
  test('has a control for every field, and shows the example', () => {
    const form = formOf(config);
    expect(withoutControl(form)).toEqual([]);
    expect(partsOf(form).filter(({ name, control }) => !fits(control, example[name]))).toEqual([]);
  });
});

test('a schema that has no control is found out, and the settings have none such', () => {
  expect(withoutControl(formOf(z.object({ pair: z.tuple([z.string(), z.number()]) })))).toEqual(['pair']);
  expect(withoutControl(settingsForm(undefined, { id: 'it', type: 'http' }))).toEqual([]);
});

test('a default is shown but not written', () => {
  const method = fieldOf('http', 'method');
  expect([method.default, stored(method, 'GET'), stored(method, 'POST')]).toEqual(['GET', undefined, 'POST']);
  expect(stored(fieldOf('set', 'dotNotation'), false)).toBe(false);
});

test('a value that a control would change is not given to it', () => {
  expect(fits(fieldOf('if', 'when').control, { left: 1, op: 'equals', right: 1, note: 'x' })).toBe(false);
  expect(fits(fieldOf('set', 'fields').control, { a: 1 })).toBe(false);
});

test('the mode follows the values, and a field of another mode that has a value stays in sight', () => {
  const form = formFor('trigger.schedule');
  expect(modeOf(form.hint.modes, partsOf(form), { timezone: 'UTC', intervalSeconds: 60 }).label).toBe(
    'At an interval',
  );
  const until = fieldOf('wait', 'until');
  expect([isShown(until, {}, ['until']), isShown(until, { until: 5 }, ['until'])]).toEqual([false, true]);
});

test('typed digits are a number unless that would change them', () => {
  expect(['12.5', '007', '1234567890123456789'].map((text) => numberOrText(text))).toEqual([
    12.5,
    '007',
    '1234567890123456789',
  ]);
});
