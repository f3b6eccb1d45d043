import { z } from 'zod';
import { fullGtin, GTIN_FORM } from '@/lib/epc';
import { flag } from '@/model/fields';
import type { ItemEvent } from '@/model/items';
import { type ConfigOf, defineNode } from '@/model/node-definition';
import { displayName } from '@/model/process-file';
import { rule } from '@/model/rule';
import { ruleInBrief } from '@/nodes/kit/summaries';
import { sampleInput } from '@/nodes/kit/trigger-sample';

const NO_ID = '00000000-0000-0000-0000-000000000000';

export function exampleEvent({
  fromZone = 'Staging',
  toZone = 'Door_3',
  facility = 'Warehouse',
  gtin = '80614141123458',
}: Partial<Record<'fromZone' | 'toZone' | 'facility' | 'gtin', string | undefined>>): ItemEvent {
  return {
    epc: '3074257BF7194E4000001A85',
    tagId: null,
    gtin: fullGtin(gtin) ?? null,
    kind: 'zone',
    fromZone,
    toZone,
    fromFloor: null,
    toFloor: null,
    fromFacility: facility,
    toFacility: facility,
    fromX: null,
    fromY: null,
    toX: null,
    toY: null,
    observationTime: '2026-01-15T08:00:00.000Z',
    jobId: NO_ID,
    deviceId: NO_ID,
  };
}

const ZONE_HINT = { description: '', placeholder: 'Any zone', choices: { source: 'item.zones' } };

export const itemTrigger = defineNode({
  type: 'trigger.item',
  title: 'Item moved',
  family: 'Triggers',
  icon: 'map-pin',
  description:
    'Starts a run when a running job finds that a tagged item has changed zone. A new item comes from the zone `ABSENT`, and an expired one goes there.',
  output:
    '`epc`, `tagId`, `gtin`, `fromZone`, `toZone`, `fromFloor`, `toFloor`, `fromFacility`, `toFacility`, `fromX`, `fromY`, `toX`, `toY`, `observationTime`, `jobId`, `deviceId`, and `kind`: `zone`, `position` or `heartbeat`.',
  nature: 'trigger',
  config: z.strictObject({
    fromZone: displayName().optional().describe('Only items that were in this zone.'),
    toZone: displayName().optional().describe('Only items that are now in this zone.'),
    gtin: z
      .string()
      .refine(fullGtin, `must be ${GTIN_FORM}`)
      .optional()
      .describe('Only items of this product.'),
    facility: displayName()
      .optional()
      .describe('Only items that are now in this facility, or expired there.'),
    when: rule().optional().describe('Only transitions for which this holds.'),
    includePositions: flag(false, 'Also when a located item moves within its zone.'),
    includeHeartbeats: flag(false, 'Also at each heartbeat of an item that stays.'),
    sample: sampleInput(),
  }),
  example: { fromZone: 'Staging', toZone: 'Door_3', gtin: '80614141123458' },
  exampleOutput: (config): ItemEvent => exampleEvent(config),
  summary: ({ fromZone, toZone, gtin, when }) =>
    [
      `When ${gtin ? `a ${gtin}` : 'an item'} moves`,
      fromZone && ` from ${fromZone}`,
      toZone && ` to ${toZone}`,
      when !== undefined && `, if ${ruleInBrief(when)}`,
    ]
      .filter(Boolean)
      .join(''),
  form: {
    fields: {
      fromZone: ZONE_HINT,
      toZone: ZONE_HINT,
      gtin: { label: 'GTIN', description: '', placeholder: 'Any product' },
      facility: { description: '', placeholder: 'Any facility', choices: { source: 'item.facilities' } },
      when: { label: 'Only if', description: '' },
      includePositions: { advanced: true },
      includeHeartbeats: { advanced: true },
    },
  },
});

export type ItemTriggerConfig = ConfigOf<typeof itemTrigger>;

/** All but the rule. */
export function passesFilters(
  config: ItemTriggerConfig,
  event: Pick<ItemEvent, 'kind' | 'fromZone' | 'toZone' | 'toFacility' | 'gtin'>,
): boolean {
  const { fromZone, toZone, facility, gtin, includePositions, includeHeartbeats } = config;
  return (
    { zone: true, position: includePositions, heartbeat: includeHeartbeats }[event.kind] &&
    (!fromZone || fromZone === event.fromZone) &&
    (!toZone || toZone === event.toZone) &&
    (!facility || facility === event.toFacility) &&
    (!gtin || fullGtin(gtin) === event.gtin)
  );
}
