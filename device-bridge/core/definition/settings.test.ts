import { expect, test } from 'vitest';
import { z } from 'zod';
import { readNumber } from '@/lib/long-number';
import { readSettings, setting, settingsSchemaOf, tab } from './settings';

const settings = tab('Radio', {
  power: setting('Power', z.number().min(10).max(33).multipleOf(0.25).default(25), { control: 'slider' }),
  channel: setting('Channel', z.int().min(1).max(50).optional(), { placeholder: 'The first' }),
  bands: setting(
    'Bands',
    z
      .array(z.enum(['eu', 'us']))
      .min(1)
      .default(['eu']),
    { options: { eu: 'Europe' } },
  ),
}).and(
  tab('Access', {
    user: setting('User', z.string().max(20).regex(/^\w+$/)),
    pin: setting('PIN', z.string().optional(), { control: 'password' }),
  }),
);

test('the form follows from the declaration', () => {
  const options = [
    { value: 'eu', label: 'Europe' },
    { value: 'us', label: 'us' },
  ];
  expect(settingsSchemaOf(settings).tabs).toStrictEqual([
    {
      label: 'Radio',
      elements: [
        { type: 'slider', key: 'power', label: 'Power', min: 10, max: 33, step: 0.25, default: 25 },
        {
          type: 'number',
          key: 'channel',
          label: 'Channel',
          min: 1,
          max: 50,
          step: 1,
          placeholder: 'The first',
        },
        { type: 'checkbox-group', key: 'bands', label: 'Bands', options, minSelected: 1, default: ['eu'] },
      ],
    },
    {
      label: 'Access',
      elements: [
        { type: 'text', key: 'user', label: 'User', maxLength: 20, pattern: '^\\w+$', required: true },
        { type: 'password', key: 'pin', label: 'PIN' },
      ],
    },
  ]);
});

test('a driver gets the defaults and no unknown setting, or an error that names the setting but not its value', () => {
  expect(readSettings(settings, { user: 'dock', later: 1 })).toEqual({
    power: 25,
    bands: ['eu'],
    user: 'dock',
  });
  expect(() => readSettings(settings, { user: 'dock', pin: 1234 })).toThrow(
    'The bridge cannot use these settings: pin (Invalid input: expected string, received number).',
  );
});

test('a driver takes all that the platform lets be stored', () => {
  const name = z.string().regex(/^\w+$/).default('admin');
  const schema = z.object({ name, intervalMs: z.int(), x: z.number() });
  const stored = { name: '', intervalMs: 0.1 * 3 * 1_000, x: readNumber('1.250000000000000000001') };
  expect(readSettings(schema, stored)).toEqual({ name: 'admin', intervalMs: 300, x: 1.25 });
});
