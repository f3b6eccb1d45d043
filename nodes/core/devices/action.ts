import { z } from 'zod';
import { textTemplate } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { templateInBrief } from '@/nodes/kit/summaries';
import { DEVICE_HINT, deviceField, failOnError, moreValues, valuesByName } from './fields';

export const deviceActionNode = defineNode({
  type: 'device.action',
  title: 'Device action',
  family: 'Devices',
  icon: 'zap',
  description:
    'Asks a device to do something, such as setting an output, and waits up to 30 seconds for its answer.',
  output: "`{ success, deviceId, payload, error }`, where `payload` is the device's result.",
  nature: 'effect',
  reachesOut: true,
  isSafeToRepeat: () => false,
  config: z.strictObject({
    device: deviceField(),
    action: textTemplate().min(1).describe("The action's name, such as `setgpio`."),
    parameters: valuesByName("By name. They are checked against the action's request schema."),
    parametersFrom: moreValues('parameters'),
    failOnError: failOnError(),
  }),
  example: { device: '{{ $trigger.deviceId }}', action: 'setgpio', parameters: { pin: 1, state: true } },
  exampleOutput: () => ({ success: true, deviceId: 'id', payload: {}, error: null }),
  summary: ({ device, action }) => `${templateInBrief(action)} on ${templateInBrief(device)}`,
  form: {
    fields: {
      device: DEVICE_HINT,
      action: { description: '', choices: { source: 'device.actions', narrowedBy: ['device'] } },
      parameters: {
        description: '',
        choices: {
          source: 'device.parameters',
          dependsOn: ['action'],
          narrowedBy: ['device'],
          empty: 'This action takes no parameters.',
        },
      },
      parametersFrom: { advanced: true },
      failOnError: { advanced: true },
    },
  },
});
