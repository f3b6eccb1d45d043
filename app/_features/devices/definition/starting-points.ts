import type { JsonObject } from '@/lib/json';
import type { Definition } from '../documents';

export const BLANK_SCHEMA: JsonObject = { type: 'object', properties: {} };

/** One of everything, to be changed rather than written from nothing. */
export const EXAMPLE: JsonObject = {
  name: 'scale',
  displayName: 'Scale',
  events: [
    {
      name: 'weighed',
      displayName: 'Weighed',
      payloadSchema: {
        type: 'object',
        properties: { kilograms: { type: 'number' } },
        required: ['kilograms'],
      },
    },
  ],
  actions: [
    {
      name: 'tare',
      displayName: 'Tare',
      requestSchema: {
        type: 'object',
        properties: { kilograms: { type: 'number', title: 'Tare weight (kg)' } },
      },
    },
  ],
  settingsSchema: {
    tabs: [
      {
        label: 'General',
        elements: [{ type: 'number', key: 'settleMs', label: 'Settling time (ms)', min: 0, default: 500 }],
      },
    ],
  },
};

export function documentOf({
  name,
  displayName,
  description,
  events,
  actions,
  settingsSchema,
}: Definition): JsonObject {
  return { name, displayName, description, events, actions, settingsSchema };
}

export function copyOf(definition: Definition): JsonObject {
  return {
    ...documentOf(definition),
    name: `${definition.name}-copy`,
    displayName: `${definition.displayName} copy`,
  };
}
