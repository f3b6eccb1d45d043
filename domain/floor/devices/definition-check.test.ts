import { expect, test } from 'vitest';
import { BUILT_IN_DEFINITIONS } from '@/device-bridge/drivers/built-in';
import { compileJsonSchema } from '@/formats/schemas/json-schema';
import { exampleOf } from '@/lib/schema-properties';
import { validDefinition } from './definition-check';

const withFields = (...elements) => ({ settingsSchema: { tabs: [{ label: 'All', elements }] } });
const field = (type, more) => ({ type, key: 'it', label: 'It', ...more });
const FIRST = 'settingsSchema.tabs[0].elements[0]';

test.for(BUILT_IN_DEFINITIONS)('$name passes as an own definition would, and its samples fit', (builtIn) => {
  const { driver, defaultPort, ...definition } = builtIn;
  expect(validDefinition(definition)).toEqual(definition);
  for (const { payloadSchema } of definition.events)
    expect(compileJsonSchema(payloadSchema)(exampleOf(payloadSchema))).toEqual([]);
});

test('all but the names may be left out', () => {
  expect(validDefinition({ name: 'bell', events: [{ name: 'rung' }] })).toEqual({
    name: 'bell',
    displayName: 'bell',
    description: '',
    events: [{ name: 'rung', displayName: 'rung', description: '', payloadSchema: { type: 'object' } }],
    actions: [],
    settingsSchema: { tabs: [] },
  });
});

test.for([
  ['"events[0].name" must be letters, digits, - and _', { events: [{ name: 'a.#' }] }],
  ['"actions[1].name" is "go", which another has too.', { actions: [{ name: 'go' }, { name: 'go' }] }],
  [
    '"events[0].payloadSchema" must be the JSON Schema of an object',
    { events: [{ name: 'a', payloadSchema: { type: 'array' } }] },
  ],
  ['"actions[0].requestSchema" has a fault.', { actions: [{ name: 'a', requestSchema: { required: 7 } }] }],
  ['The definition has no setting called "driver"', { driver: 'llrp' }],
  [`"${FIRST}.type" must be one of text, textarea`, withFields(field('colour'))],
  [`"${FIRST}.max" is required`, withFields(field('slider', { min: 1 }))],
  [`"${FIRST}.min" must not be more than max.`, withFields(field('number', { min: 2, max: 1 }))],
  [`"${FIRST}.default" must be at most 1.`, withFields(field('number', { max: 1, default: 2 }))],
  [`"${FIRST}.default" is needed`, withFields(field('text', { required: true, readonly: true }))],
  [`"${FIRST}.pattern" has a fault.`, withFields(field('text', { pattern: '(' }))],
  ['elements[1].key" is "it", which another has too.', withFields(field('text'), field('toggle'))],
  ['larger than the limit of 200 kB', { description: 'x'.repeat(200_001) }],
])('a definition is refused with: %s', ([message, parts]) => {
  expect(() => validDefinition({ name: 'thing', ...parts })).toThrow(message);
});
