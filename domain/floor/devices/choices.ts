import { BUILT_IN_DEFINITIONS } from '@/device-bridge/drivers/built-in';
import type { ChoiceSource } from '@/domain/resources/choices/source';
import { propertiesOf } from '@/lib/schema-properties';
import type { Choice } from '@/model/choices';
import type { DeviceDefinition } from '@/model/devices/definition';
import { fieldsOf, type SettingField } from '@/model/devices/settings-schema';
import type { DeviceContext } from './context';
import { listDefinitions } from './definition-queries';
import { OPCUA_NODE_CHOICES } from './opcua-nodes';
import { deviceCalled } from './routes';

type Given = Record<string, string | undefined>;

/** Offers what the chosen device or definition has. With neither chosen, what any definition has. */
function fromDefinitions(
  name: string,
  choicesOf: (definition: DeviceDefinition, given: Given) => Choice[],
): ChoiceSource<DeviceContext> {
  return {
    name,
    permission: 'device:read',
    async list(context, actor, { given }) {
      const device = deviceCalled(
        await context.deviceRoutes.of(context, actor.organizationId),
        given.device ?? '',
      );
      const wanted = device?.definition.name ?? given.definition;
      const definitions = (await listDefinitions(context, actor)).filter(
        (each) => !wanted || each.name === wanted,
      );
      const all = definitions.flatMap((definition) => choicesOf(definition, given));
      return [...Map.groupBy(all, ({ value }) => value).values()].flatMap((same) => same.slice(0, 1));
    },
  };
}

function byName({ name, displayName }: { name: string; displayName: string }): Choice {
  return { value: name, label: displayName, detail: name };
}

function valuesInBrief(field: SettingField): string {
  if ('options' in field) return field.options.map(({ value }) => value).join(', ');
  if (field.type === 'toggle') return 'true or false';
  if (field.type !== 'number' && field.type !== 'slider') return 'text';
  return field.min !== undefined && field.max !== undefined ? `${field.min} to ${field.max}` : 'number';
}

function devicesOf(source: string, only?: string): ChoiceSource<DeviceContext> {
  return {
    name: source,
    permission: 'device:read',
    async list(context, { organizationId }, { given }) {
      const wanted = only ?? given.definition;
      return [...(await context.deviceRoutes.of(context, organizationId)).values()]
        .filter(({ definition }) => !wanted || definition.name === wanted)
        .map(({ name, definition }) => ({ value: name, detail: definition.displayName }))
        .sort((a, b) => a.value.localeCompare(b.value));
    },
  };
}

export const DEVICE_CHOICE_SOURCES: ChoiceSource<DeviceContext>[] = [
  devicesOf('devices'),
  ...BUILT_IN_DEFINITIONS.map(({ name }) => devicesOf(`devices.${name}`, name)),
  OPCUA_NODE_CHOICES,
  fromDefinitions('device.definitions', (definition) => [byName(definition)]),
  fromDefinitions('device.events', ({ events }) => events.map(byName)),
  fromDefinitions('device.actions', ({ actions }) => actions.map(byName)),
  fromDefinitions('device.parameters', ({ actions }, given) =>
    propertiesOf(actions.find(({ name }) => name === given.action)?.requestSchema ?? {}).map(
      ({ name, title, type, isRequired }) => ({
        value: name,
        label: title,
        detail: [type, isRequired && 'required'].filter(Boolean).join(', '),
      }),
    ),
  ),
  fromDefinitions('device.settings', ({ settingsSchema }) =>
    fieldsOf(settingsSchema)
      .filter(({ readonly }) => !readonly)
      .map((field) => ({ value: field.key, label: field.label, detail: valuesInBrief(field) })),
  ),
];
