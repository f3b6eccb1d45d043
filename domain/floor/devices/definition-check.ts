import { refuseField } from '@/domain/kit/validate';
import { ValueError } from '@/expression/syntax/errors';
import { compilePattern } from '@/expression/values/pattern';
import { describe, type Json } from '@/lib/json';
import { isLargerThan } from '@/lib/json-text';
import type { DeviceDefinition } from '@/model/devices/definition';
import { definitionShape } from '@/model/devices/definition-shape';
import type { SettingField, SettingsSchema } from '@/model/devices/settings-schema';
import { Refusal } from '@/model/errors';
import { checkShape, formatPath } from '@/model/problem';
import { cachedChecks } from './schema-checks';
import { settingFault } from './settings-check';

const MAX_DEFINITION_BYTES = 200_000;

function refuse(field: string, phrase: string): never {
  refuseField(field, `${field ? `"${field}"` : 'The definition'} ${phrase}`);
}

/** Each entry is a place and the name that stands there. */
function refuseRepeats(entries: [string, string][]): void {
  const seen = new Set<string>();
  for (const [place, name] of entries) {
    if (seen.has(name)) refuse(place, `is ${describe(name)}, which another has too.`);
    seen.add(name);
  }
}

function requireUsable(place: string, compile: () => unknown): void {
  try {
    compile();
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof ValueError)) throw error;
    refuse(place, `has a fault. ${error.message}`);
  }
}

const BOUNDS = [
  ['min', 'max'],
  ['minLength', 'maxLength'],
  ['minSelected', 'maxSelected'],
] as const;

function checkField(place: string, field: SettingField): void {
  const bounds: Record<string, unknown> = field;
  for (const [least, most] of BOUNDS)
    if (Number(bounds[least]) > Number(bounds[most]))
      refuse(`${place}.${least}`, `must not be more than ${most}.`);
  if (field.type === 'text') requireUsable(`${place}.pattern`, () => compilePattern(field.pattern ?? ''));
  if ('options' in field)
    refuseRepeats(field.options.map(({ value }, index) => [`${place}.options[${index}].value`, value]));
  if (field.type === 'checkbox-group' && (field.minSelected ?? 0) > field.options.length)
    refuse(`${place}.minSelected`, 'must not be more than there are options.');
  const fault = field.default === undefined ? undefined : settingFault(field, field.default);
  if (fault) refuse(`${place}.default`, `${fault}.`);
  if (field.required && field.readonly && field.type !== 'toggle' && (field.default ?? '') === '')
    refuse(`${place}.default`, 'is needed, as the field is both required and read-only.');
}

function checkSettings({ tabs }: SettingsSchema): void {
  const placed = tabs.flatMap(({ elements }, tab) =>
    elements.map((field, index) => ({ field, place: `settingsSchema.tabs[${tab}].elements[${index}]` })),
  );
  refuseRepeats(placed.map(({ place, field }) => [`${place}.key`, field.key]));
  for (const { place, field } of placed) checkField(place, field);
}

function withDisplayName<Named extends { name: string; displayName?: string | undefined }>(
  named: Named,
): Named & { displayName: string } {
  return { ...named, displayName: named.displayName ?? named.name };
}

/** Refuses with the first fault, and names its place. */
export function validDefinition(given: Json): DeviceDefinition {
  if (isLargerThan(given, MAX_DEFINITION_BYTES))
    throw new Refusal(
      'TOO_LARGE',
      `The definition is larger than the limit of ${MAX_DEFINITION_BYTES / 1_000} kB.`,
    );
  const checked = checkShape(definitionShape, given);
  if ('faults' in checked) refuse(formatPath(checked.faults[0]?.path ?? []), checked.faults[0]?.phrase ?? '');

  const { events, actions, settingsSchema } = checked.value;
  refuseRepeats(events.map(({ name }, index) => [`events[${index}].name`, name]));
  refuseRepeats(actions.map(({ name }, index) => [`actions[${index}].name`, name]));
  // Many events and actions have the same schema, which is then compiled once.
  const checkFor = cachedChecks();
  for (const [index, { payloadSchema }] of events.entries())
    requireUsable(`events[${index}].payloadSchema`, () => checkFor(payloadSchema));
  for (const [index, action] of actions.entries())
    for (const part of ['requestSchema', 'responseSchema'] as const)
      requireUsable(`actions[${index}].${part}`, () => checkFor(action[part]));
  checkSettings(settingsSchema);
  return {
    ...withDisplayName(checked.value),
    events: events.map(withDisplayName),
    actions: actions.map(withDisplayName),
  };
}
