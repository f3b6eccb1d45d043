import { and, eq, inArray } from 'drizzle-orm';
import { NIL } from 'uuid';
import { devices } from '@/db/schema/devices';
import { BUILT_IN_DEFINITIONS } from '@/device-bridge/drivers/built-in';
import { type Actor, can } from '@/domain/access/actor';
import type { Version } from '@/domain/automation/processes/version-cache';
import type { TriggerError } from '@/domain/automation/runs/floor';
import { idsOf } from '@/domain/kit/rows';
import { describe, isObject, type Json } from '@/lib/json';
import { suggest } from '@/lib/nearest';
import { exampleOf } from '@/lib/schema-properties';
import { WATCH_FAULTS } from '@/model/devices/watches';
import type { DeviceTriggerConfig } from '@/nodes/core/devices/trigger';
import type { DeviceContext } from './context';
import { listDefinitions } from './definition-queries';
import { LISTENING_NODES, listeningOf } from './listening';
import { deviceCalled, listensTo, noSuchDevice, type RoutedDevice, type Routes } from './routes';

function sendersFor(routes: Routes, config: DeviceTriggerConfig): RoutedDevice[] {
  return [...routes.values()].filter(
    (device) => listensTo(config, device) && device.events.has(config.event),
  );
}

function whyNoSender(routes: Routes, { device: reference, definition, event }: DeviceTriggerConfig): string {
  if (!reference)
    return `No device${definition ? ` of the definition "${definition}"` : ''} has an event called ${describe(event)}.`;
  const device = deviceCalled(routes, reference);
  if (!device) return noSuchDevice(routes, reference);
  if (definition && definition !== device.definition.name)
    return `"${device.name}" is not of the definition "${definition}".`;
  return `"${device.name}" has no event called ${describe(event)}${suggest(event, device.events.keys())}`;
}

/** Why no event can reach a device trigger just now, if none can. */
async function whyUnavailable(
  context: DeviceContext,
  organizationId: string,
  config: DeviceTriggerConfig,
): Promise<string | undefined> {
  const routes = await context.deviceRoutes.of(context, organizationId);
  const senders = sendersFor(routes, config);
  const [first] = senders;
  if (!first) return whyNoSender(routes, config);
  const isUp = and(inArray(devices.id, idsOf(senders)), eq(devices.online, true));
  if ((await context.db.tenant(organizationId, (tx) => tx.$count(devices, isUp))) > 0) return undefined;
  return senders.length === 1
    ? `"${first.name}" is offline.`
    : `All ${senders.length} of its devices are offline.`;
}

/** What its device has refused of a trigger's watch, such as an unknown node. */
async function watchFaultOf(
  context: DeviceContext,
  { organizationId, processId }: Version,
  config: DeviceTriggerConfig,
): Promise<string | undefined> {
  const [sender] = sendersFor(await context.deviceRoutes.of(context, organizationId), config);
  if (!sender) return undefined;
  const [device] = await context.db.tenant(organizationId, (tx) =>
    tx.select({ facts: devices.facts }).from(devices).where(eq(devices.id, sender.id)),
  );
  const faults = device?.facts?.[WATCH_FAULTS];
  return isObject(faults) ? (faults[processId] as string | undefined) : undefined;
}

/** A trigger's last error. That of a device trigger also tells if its devices are missing or offline. */
export async function withDeviceFaults(
  context: DeviceContext,
  version: Version,
  stored: TriggerError,
): Promise<TriggerError> {
  const { config, watch } = listeningOf(version.process.trigger) ?? {};
  if (!config) return stored;
  // An earlier version's rule may have been mended since.
  if (stored && new Date(stored.at) >= version.createdAt) return stored;
  const message =
    (await whyUnavailable(context, version.organizationId, config)) ??
    (watch && (await watchFaultOf(context, version, config)));
  return message ? { message, at: new Date().toISOString() } : null;
}

/** What a draft's device trigger might put out, going by its event's schema. Undefined for any other draft. */
export async function sampleOfDeviceTrigger(
  context: DeviceContext,
  actor: Actor,
  file: Json,
): Promise<Json | undefined> {
  const nodes = isObject(file) && Array.isArray(file.nodes) ? file.nodes.filter(isObject) : [];
  const [listening] = LISTENING_NODES.flatMap((definition) => {
    const given = definition.config.safeParse(nodes.find(({ type }) => type === definition.type)?.config);
    return (given.success && listeningOf({ definition, config: given.data })) || [];
  });
  if (!listening) return undefined;
  const { config, watch } = listening;
  const seesDevices = can(actor, 'device:read');
  const [sender] = seesDevices
    ? sendersFor(await context.deviceRoutes.of(context, actor.organizationId), config)
    : [];
  const wanted = sender?.definition.name ?? config.definition;
  const event = (seesDevices ? await listDefinitions(context, actor) : BUILT_IN_DEFINITIONS)
    .flatMap(({ name, events }) => (!wanted || name === wanted ? events : []))
    .find(({ name }) => name === config.event);
  const payload = event && exampleOf(event.payloadSchema);
  const origin = { deviceId: sender?.id ?? NIL, deviceName: sender?.name ?? config.device ?? 'A device' };
  const sample = {
    ...(isObject(payload) && payload),
    ...(sender?.events.get(config.event)?.origin ?? origin),
  };
  return watch ? watch.inputOf(sample, NIL) : sample;
}
