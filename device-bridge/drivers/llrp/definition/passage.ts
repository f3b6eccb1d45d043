import { field, object, parameters } from '@/device-bridge/core/rfid/definition/schema-parts';
import type { ActionDefinition } from '@/model/devices/definition';

export const MAX_PASSING_TAGS = 1_000;

export interface Passage {
  products?: { gtin: string; quantity: number }[];
  epcs?: string[];
  antenna?: number;
}

export const simulatePassage: ActionDefinition = {
  name: 'simulatepassage',
  displayName: 'Simulate a passage',
  description:
    'For a simulated reader only. A box or pallet goes by: input 1 goes high, its tags are read, and the input goes low.',
  requestSchema: parameters(
    {},
    {
      products: field('array', 'Products', {
        description: 'Each gets new tags.',
        items: parameters({
          gtin: field('string', 'GTIN'),
          quantity: field('integer', 'Quantity', { minimum: 1, maximum: MAX_PASSING_TAGS }),
        }),
        maxItems: MAX_PASSING_TAGS,
      }),
      epcs: field('array', 'EPCs', {
        items: { type: 'string', pattern: '^([0-9A-Fa-f]{4}){1,31}$' },
        maxItems: MAX_PASSING_TAGS,
      }),
      antenna: field('integer', 'Antenna', { minimum: 1, maximum: 4, default: 1 }),
    },
  ),
  responseSchema: object({ epcs: field('array', 'Tags that were read', { items: { type: 'string' } }) }),
};
