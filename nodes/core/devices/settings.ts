import { z } from 'zod';
import { defineNode } from '@/model/node-definition';
import { templateInBrief } from '@/nodes/kit/summaries';
import { DEVICE_HINT, deviceField, failOnError, moreValues, valuesByName } from './fields';

export const deviceSettingsNode = defineNode({
  type: 'device.settings',
  title: 'Device settings',
  family: 'Devices',
  icon: 'sliders-horizontal',
  description:
    "Changes some of a device's settings, and leaves the others as they are. A device that is offline gets them when it connects.",
  output:
    '`{ success, applied, message, deviceId }`. `applied` is false until the device has confirmed them.',
  nature: 'effect',
  reachesOut: true,
  isSafeToRepeat: () => true,
  config: z.strictObject({
    device: deviceField(),
    settings: valuesByName('By key. Nil puts a setting back to its default.'),
    settingsFrom: moreValues('settings'),
    failOnError: failOnError(),
  }),
  example: { device: 'Dock door 3', settings: { transmitPower: 28, session: 'S2' } },
  exampleOutput: () => ({ success: true, applied: true, message: '', deviceId: 'id' }),
  summary: ({ device, settings }) =>
    `Set ${Object.keys(settings).join(', ') || 'settings'} on ${templateInBrief(device)}`,
  form: {
    fields: {
      device: DEVICE_HINT,
      settings: { choices: { source: 'device.settings', narrowedBy: ['device'] } },
      settingsFrom: { advanced: true },
      failOnError: { advanced: true },
    },
  },
});
