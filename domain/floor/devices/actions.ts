import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import { refuseField } from '@/domain/kit/validate';
import { describeFaults, type Fault } from '@/formats/schemas/faults';
import type { JsonObject } from '@/lib/json';
import { describe, isObject, type Json } from '@/lib/json';
import { isLargerThan } from '@/lib/json-text';
import { suggest } from '@/lib/nearest';
import { isSecret, propertiesOf } from '@/lib/schema-properties';
import type { ActionReply } from '@/model/device-services';
import type { DeviceDefinition } from '@/model/devices/definition';
import { Refusal } from '@/model/errors';
import { megabytes } from '@/model/limits';
import type { DeviceContext } from './context';
import { requireDefinition } from './definition-queries';
import { requireDeviceIn } from './queries';
import type { CheckFor } from './schema-checks';

const MAX_PARAMETERS_BYTES = 1024 * 1024;

/** A fault of the wrong type quotes the value, and would take a secret into steps and logs. */
function withoutSecrets(faults: readonly Fault[], requestSchema: JsonObject): Fault[] {
  const secrets = propertiesOf(requestSchema).filter(isSecret);
  const isAboutSecret = (field: string): boolean =>
    secrets.some(({ name }) => name === field.split(/[.[]/)[0]);
  return faults.map(({ field, message }) => ({
    field,
    message: isAboutSecret(field) ? message.replace(/, not .*/s, '') : message,
  }));
}

/** The parameters as the device gets them: null for an action that takes none. */
export function validParameters(
  definition: DeviceDefinition,
  name: string,
  given: Json,
  checkFor: CheckFor,
): JsonObject | null {
  const action = definition.actions.find((each) => each.name === name);
  if (!action) {
    const ending = suggest(
      name,
      definition.actions.map((each) => each.name),
    );
    throw new Refusal('BAD_INPUT', `This device has no action called ${describe(name)}${ending}`);
  }
  if (!isObject(given)) throw new Refusal('BAD_INPUT', 'The parameters must be an object of values by name.');
  if (isLargerThan(given, MAX_PARAMETERS_BYTES))
    throw new Refusal(
      'TOO_LARGE',
      `The parameters are larger than the limit of ${megabytes(MAX_PARAMETERS_BYTES)}.`,
    );
  const faults = withoutSecrets(checkFor(action.requestSchema)(given), action.requestSchema);
  if (faults.length > 0) {
    refuseField(
      `parameters.${faults[0]?.field}`,
      `The parameters do not fit "${name}": ${describeFaults(faults, 'the whole')}.`,
    );
  }
  return Object.keys(given).length === 0 && propertiesOf(action.requestSchema).length === 0 ? null : given;
}

export async function invokeAction(
  context: DeviceContext,
  actor: Actor,
  request: { deviceId: string; action: string; parameters?: Json | undefined },
): Promise<ActionReply> {
  const { organizationId } = actor;
  const { action, parameters: given } = request;
  const { checkFor } = context.deviceRoutes;
  const { deviceId, parameters } = await context.db.tenant(organizationId, async (tx) => {
    const { id, name, definition } = await requireDeviceIn(tx, request.deviceId);
    const valid = validParameters(await requireDefinition(tx, definition), action, given ?? {}, checkFor);
    // Not the parameters, which may hold a tag's password.
    await recordAudit(tx, actor, { action: 'device.action_invoked', subject: name, details: { action } });
    return { deviceId: id, parameters: valid };
  });
  return context.deviceTransport.invoke({ organizationId, deviceId }, action, parameters);
}
