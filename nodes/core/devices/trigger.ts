import { z } from 'zod';
import { fieldOrTemplate, flag } from '@/model/fields';
import { type ConfigOf, defineNode } from '@/model/node-definition';
import { displayName } from '@/model/process-file';
import { rule } from '@/model/rule';
import { ruleInBrief } from '@/nodes/kit/summaries';
import { sampleInput } from '@/nodes/kit/trigger-sample';
import { DEVICE_HINT } from './fields';

const MAX_WINDOW_SECONDS = 7 * 24 * 60 * 60;

export const deviceTrigger = defineNode({
  type: 'trigger.device',
  title: 'Device event',
  family: 'Triggers',
  icon: 'radio-tower',
  description:
    'Starts a run when a device sends an event, such as a tag read. The rule and the repeat window are applied first, so an event that they drop makes no run.',
  output: "The event's payload, with `deviceId` and `deviceName` added.",
  nature: 'trigger',
  config: z.strictObject({
    event: displayName().describe("The event's name, such as `tagread`."),
    device: displayName().optional().describe("The device's name or id. Without it, any device."),
    definition: displayName().optional().describe('Only devices of this definition, such as `llrp-reader`.'),
    when: rule().optional().describe('Only events for which this holds.'),
    repeatWindowSeconds: z
      .number()
      .min(0)
      .max(MAX_WINDOW_SECONDS)
      .optional()
      .describe('After an event has started a run, those with the same key start none for this long.'),
    repeatKey: fieldOrTemplate()
      .default('epc')
      .describe(
        'What makes two events the same: a field or a template. Events that lack it are all the same.',
      ),
    repeatAcrossDevices: flag(false, 'One repeat window for all devices, as for two readers at one door.'),
    sample: sampleInput(),
  }),
  example: { event: 'tagread', device: 'Dock door 3', when: 'rssi > -60', repeatWindowSeconds: 30 },
  summary: ({ event, device, definition = 'device', when }) =>
    `On ${event} from ${device ?? `any ${definition}`}${when === undefined ? '' : `, if ${ruleInBrief(when)}`}`,
  form: {
    fields: {
      device: { ...DEVICE_HINT, placeholder: 'Any device' },
      definition: {
        placeholder: 'Any definition',
        description: '',
        choices: { source: 'device.definitions', narrowedBy: ['device'] },
      },
      event: { description: '', choices: { source: 'device.events', narrowedBy: ['device', 'definition'] } },
      when: { label: 'Only if', description: '' },
      repeatWindowSeconds: { label: 'Ignore repeats for', unit: 'seconds' },
      repeatKey: { label: 'A repeat has the same', control: 'field', advanced: true },
      repeatAcrossDevices: { advanced: true },
    },
  },
});

export type DeviceTriggerConfig = ConfigOf<typeof deviceTrigger>;
