const CREATE_DEVICE = `mutation ($input: CreateDeviceInput!) {
  createDevice(input: $input) { id name address online settings passwordKeys }
}`;
export const CREATE_DEFINITION =
  'mutation ($definition: JSON!) { createDeviceDefinition(definition: $definition) { name } }';

const options = ['a', 'b', 'c'].map((value) => ({
  value,
  label: value.toUpperCase(),
  disabled: value === 'c',
}));

/** A definition of an organization's own, with every type of setting. */
export const SCALE = {
  name: 'scale',
  displayName: 'Scale',
  events: [
    {
      name: 'weighed',
      payloadSchema: {
        type: 'object',
        properties: { kilograms: { type: 'number' } },
        required: ['kilograms'],
      },
    },
  ],
  actions: [{ name: 'tare' }],
  settingsSchema: {
    tabs: [
      {
        label: 'Network',
        elements: [
          {
            type: 'text',
            key: 'host',
            label: 'Host',
            default: 'scale',
            required: true,
            maxLength: 10,
            pattern: '^[a-z]+$',
          },
          { type: 'text', key: 'serial', label: 'Serial', default: 'S-1', readonly: true },
          { type: 'textarea', key: 'notes', label: 'Notes', minLength: 3 },
          { type: 'password', key: 'pin', label: 'PIN', minLength: 8 },
        ],
      },
      {
        label: 'Weighing',
        elements: [
          {
            type: 'number',
            key: 'settleMs',
            label: 'Settling',
            default: 500,
            min: 100,
            max: 1000,
            step: 100,
          },
          { type: 'slider', key: 'gain', label: 'Gain', default: 0.5, min: 0, max: 1, step: 0.1 },
          { type: 'toggle', key: 'beep', label: 'Beep' },
          { type: 'select', key: 'range', label: 'Range', default: 'a', options },
          {
            type: 'checkbox-group',
            key: 'cells',
            label: 'Cells',
            default: ['a'],
            options,
            minSelected: 1,
            maxSelected: 2,
          },
        ],
      },
    ],
  },
};

export async function createDevice(client, input) {
  return (await client.graphql(CREATE_DEVICE, { input: { name: crypto.randomUUID(), ...input } }))
    .createDevice;
}

export async function createSite(client, name = crypto.randomUUID()) {
  return (await client.graphql('mutation ($name: String!) { createSite(name: $name) { id } }', { name }))
    .createSite;
}
