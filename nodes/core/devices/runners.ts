import { toObject } from '@/expression/functions/parameters';
import type { Json, JsonObject } from '@/lib/json';
import { maskFields } from '@/lib/redaction/credentials';
import type { ActionReply } from '@/model/device-services';
import { mayHaveActed } from '@/model/devices/messages';
import { StepError } from '@/model/errors';
import type { Evaluator } from '@/model/evaluator';
import type { NodeRunner } from '@/model/node-runner';
import { inField } from '@/nodes/kit/in-field';
import { onServer } from '@/nodes/kit/on-server';
import { defineSender } from '@/nodes/kit/sender';
import { deviceActionNode } from './action';
import { deviceSettingsNode } from './settings';

function readValues(evaluate: Evaluator, field: string, named: JsonObject, from: Json = {}): JsonObject {
  const read = (template: Json): JsonObject => toObject(evaluate.value(template));
  return { ...inField(`${field}From`, () => read(from)), ...inField(field, () => read(named)) };
}

export function deviceFailure(message: string, deviceId: string, reply?: ActionReply): StepError {
  const effect = reply && mayHaveActed(reply) ? 'unknown' : undefined;
  return new StepError('DEVICE_FAILED', message, { retryable: true, effect, details: { deviceId } });
}

const actionRunner = defineSender(deviceActionNode, {
  request: ({ config, evaluate }) => ({
    device: inField('device', () => evaluate.text(config.device)),
    action: inField('action', () => evaluate.text(config.action)),
    parameters: readValues(evaluate, 'parameters', config.parameters, config.parametersFrom),
  }),
  record: (request) => ({ ...request, parameters: maskFields(request.parameters) }),
  async send({ device, action, parameters }, { config, services, signal, markSent }) {
    markSent();
    const reply = await onServer(services.devices, 'A device').invoke(device, action, parameters, signal);
    const { success, result, error, deviceId } = reply;
    if (!success && config.failOnError)
      throw deviceFailure(
        `The action "${action}" failed: ${error ?? 'The device gave no reason.'}`,
        deviceId,
        reply,
      );
    return { output: { success, deviceId, payload: result, error } };
  },
});

const settingsRunner = defineSender(deviceSettingsNode, {
  request: ({ config, evaluate }) => ({
    device: inField('device', () => evaluate.text(config.device)),
    settings: readValues(evaluate, 'settings', config.settings, config.settingsFrom),
  }),
  record: (request) => ({ ...request, settings: maskFields(request.settings) }),
  async send({ device, settings }, { config, services, signal }) {
    const outcome = await onServer(services.devices, 'A device').changeSettings(device, settings, signal);
    if (!outcome.success && config.failOnError) throw deviceFailure(outcome.message, outcome.deviceId);
    return { output: outcome };
  },
});

export const deviceRunners: NodeRunner[] = [actionRunner, settingsRunner];
