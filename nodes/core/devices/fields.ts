import { z } from 'zod';
import type { Json } from '@/lib/json';
import { flag, textTemplate, valueTemplate } from '@/model/fields';
import type { FormHint } from '@/model/form-hints';

export const DEVICE_HINT: FormHint = {
  description: '',
  choices: { source: 'devices', empty: 'There are no devices yet. Add one on the Devices page.' },
};

export function deviceField(): z.ZodString {
  return textTemplate()
    .min(1)
    .describe("The device's name or id. `{{ $trigger.deviceId }}` is the one that started the run.");
}

export function valuesByName(description: string): z.ZodType<Record<string, Json>> {
  return z.record(z.string().min(1), valueTemplate()).default({}).describe(description);
}

export function moreValues(noun: string): z.ZodType<Json | undefined> {
  return valueTemplate()
    .optional()
    .describe(`An expression that gives an object of ${noun}. Those given by name win.`);
}

export function failOnError(): z.ZodType<boolean> {
  return flag(
    true,
    'The step fails if the device does not do as it is asked. Otherwise it puts out `success: false`.',
  );
}
