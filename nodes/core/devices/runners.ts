import { ValueError } from '@/expression/syntax/errors';
import { describe, isObject, type Json, type JsonObject } from '@/lib/json';
import type { ActionReply, DeviceServices } from '@/model/device-services';
import { mayHaveActed } from '@/model/devices/messages';
import { StepError } from '@/model/errors';
import type { Evaluator } from '@/model/evaluator';
import { defineRunner, type NodeRunner, type Services } from '@/model/node-runner';
import { inField } from '@/nodes/kit/in-field';
import { deviceActionNode } from './action';
import { deviceSettingsNode } from './settings';

export function devicesOf({ devices }: Services): DeviceServices {
  if (!devices)
    throw new StepError('NEEDS_SERVER', 'A device needs a server; push the process and start it there.');
  return devices;
}

function readValues(evaluate: Evaluator, field: string, named: JsonObject, from: Json = {}): JsonObject {
  const read = (template: Json): JsonObject => {
    const values = evaluate.value(template);
    if (!isObject(values)) throw new ValueError(`Expected an object, but got ${describe(values)}.`);
    return values;
  };
  return { ...inField(`${field}From`, () => read(from)), ...inField(field, () => read(named)) };
}

export function deviceFailure(message: string, deviceId: string, reply?: ActionReply): StepError {
  const effect = reply && mayHaveActed(reply) ? 'unknown' : undefined;
  return new StepError('DEVICE_FAILED', message, { retryable: true, effect, details: { deviceId } });
}

const actionRunner = defineRunner(
  deviceActionNode,
  async ({ config, evaluate, services, signal, markSent }) => {
    const device = inField('device', () => evaluate.text(config.device));
    const action = inField('action', () => evaluate.text(config.action));
    const parameters = readValues(evaluate, 'parameters', config.parameters, config.parametersFrom);
    markSent();
    const reply = await devicesOf(services).invoke(device, action, parameters, signal);
    const { success, result, error, deviceId } = reply;
    if (!success && config.failOnError)
      throw deviceFailure(
        `The action "${action}" failed: ${error ?? 'The device gave no reason.'}`,
        deviceId,
        reply,
      );
    return { output: { success, deviceId, payload: result, error } };
  },
);

const settingsRunner = defineRunner(deviceSettingsNode, async ({ config, evaluate, services, signal }) => {
  const device = inField('device', () => evaluate.text(config.device));
  const changes = readValues(evaluate, 'settings', config.settings, config.settingsFrom);
  const outcome = await devicesOf(services).changeSettings(device, changes, signal);
  if (!outcome.success && config.failOnError) throw deviceFailure(outcome.message, outcome.deviceId);
  return { output: outcome };
});

export const deviceRunners: NodeRunner[] = [actionRunner, settingsRunner];
