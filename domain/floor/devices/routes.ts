import { inArray, or } from 'drizzle-orm';
import type { Logger } from 'pino';
import type { Database } from '@/db/database';
import { isOutage } from '@/db/errors';
import { devices } from '@/db/schema/devices';
import type { ProcessContext } from '@/domain/automation/processes/context';
import {
  type Process,
  type Published,
  processesTriggeredBy,
  publishedOf,
} from '@/domain/automation/processes/queries';
import { isName, isUuid } from '@/domain/kit/validate';
import type { SchemaCheck } from '@/formats/schemas/json-schema';
import { describe, isObject, type JsonObject } from '@/lib/json';
import { suggest } from '@/lib/nearest';
import { OnFirstUse } from '@/lib/on-first-use';
import type { DeviceDefinition, EventDefinition } from '@/model/devices/definition';
import type { DeviceTriggerConfig } from '@/nodes/core/devices/trigger';
import { readDefinitions } from './definition-queries';
import { LISTENING_NODES, type Listening, listeningOf } from './listening';
import { refersTo } from './names';
import { type CheckFor, cachedChecks } from './schema-checks';

export interface Listener extends Listening {
  version: Published;
}

/** What becomes of one kind of event from one device. */
export interface Route {
  check: SchemaCheck;
  /** What a run's input gets besides the payload. */
  origin: JsonObject;
  listeners: Listener[];
}

type Sender = Pick<typeof devices.$inferSelect, 'id' | 'name' | 'siteId'> & { definition: DeviceDefinition };

export interface RoutedDevice extends Sender {
  events: ReadonlyMap<string, Route>;
}

/** By device id. */
export type Routes = ReadonlyMap<string, RoutedDevice>;

/** A trigger in the database notifies it, with the organization's id. */
const CHANNEL = 'millrace_device_routes';
// A notification is lost while the listener is reconnecting, so routes are also read again by age.
const REFRESH_MS = 5_000;
const EXPIRY_MS = 2 * REFRESH_MS;

/** The listener runs after the routes that are held in memory have been dropped. */
export function onRoutesChanged(db: Database, listener: (organizationId: string) => void): Promise<void> {
  return db.listen(CHANNEL, (organizationId) => void setImmediate(listener, organizationId));
}

export function listensTo({ device, definition }: DeviceTriggerConfig, sender: Sender): boolean {
  return (!device || refersTo(device, sender)) && (!definition || definition === sender.definition.name);
}

/** By its name or id, as nodes refer to it. */
export function deviceCalled(routes: Routes, reference: string): RoutedDevice | undefined {
  return routes.get(reference) ?? routes.values().find((device) => refersTo(reference, device));
}

export function noSuchDevice(routes: Routes, reference: string): string {
  const names = routes.values().map(({ name }) => name);
  return `There is no device called ${describe(reference)}${suggest(reference, names)}`;
}

function routeOf(
  sender: Sender,
  { name, payloadSchema }: EventDefinition,
  listeners: Listener[],
  checkFor: CheckFor,
): Route {
  const declared = isObject(payloadSchema.properties) ? payloadSchema.properties : {};
  const origin = Object.entries({ deviceId: sender.id, deviceName: sender.name });
  let check: SchemaCheck | undefined;
  return {
    check(payload) {
      check ??= checkFor(payloadSchema);
      return check(payload);
    },
    // A field that the definition declares is the device's to fill. Otherwise no device can pose as another.
    origin: Object.fromEntries(origin.filter(([field]) => !Object.hasOwn(declared, field))),
    listeners: listeners.filter(({ config }) => config.event === name && listensTo(config, sender)),
  };
}

async function listenerOf(context: ProcessContext, process: Process): Promise<Listener[]> {
  try {
    const version = await publishedOf(context, process);
    const listening = listeningOf(version.process.trigger);
    return listening ? [{ version, ...listening }] : [];
  } catch (error) {
    if (isOutage(error)) throw error;
    context.log.error({ err: error, processId: process.id }, 'A process cannot listen to devices.');
    return [];
  }
}

async function readRoutes(
  context: ProcessContext,
  organizationId: string,
  checkFor: CheckFor,
): Promise<Routes> {
  const { id, name, definition, siteId } = devices;
  const [rows, definitions, listening] = await context.db.tenant(organizationId, (tx) =>
    Promise.all([
      tx.select({ id, name, definition, siteId }).from(devices),
      readDefinitions(tx),
      processesTriggeredBy(tx, LISTENING_NODES),
    ]),
  );
  const listeners = (await Promise.all(listening.map((process) => listenerOf(context, process)))).flat();
  const byName = new Map(definitions.map((each) => [each.name, each]));
  return new Map(
    rows.flatMap((row) => {
      const itsDefinition = byName.get(row.definition);
      if (!itsDefinition) return [];
      const sender = { ...row, definition: itsDefinition };
      const events = sender.definition.events.map(
        (event) => [event.name, routeOf(sender, event, listeners, checkFor)] as const,
      );
      return [[sender.id, { ...sender, events: new Map(events) }]];
    }),
  );
}

interface Entry {
  routes: Promise<Routes>;
  readAt: number;
  isRefreshing?: boolean;
}

/** Each organization's devices, payload schemas and device triggers, so that an event costs no query. */
export class DeviceRoutes {
  readonly checkFor: CheckFor = cachedChecks();
  private readonly entries = new Map<string, Entry>();
  private readonly listening = new OnFirstUse(() =>
    this.db.listen(CHANNEL, (changed) => this.entries.delete(changed)),
  );

  constructor(
    private readonly db: Database,
    private readonly log: Logger,
  ) {}

  of(context: ProcessContext, organizationId: string): Promise<Routes> {
    const entry = this.entries.get(organizationId);
    const ageMs = performance.now() - (entry?.readAt ?? 0);
    if (!entry || ageMs > EXPIRY_MS) return this.readAfresh(context, organizationId);
    if (ageMs > REFRESH_MS && !entry.isRefreshing) this.refresh(context, organizationId, entry);
    return entry.routes;
  }

  /**
   * Routes with each of these devices, by name or id, that exists. A new device may be used before the notification
   * of it arrives, but one that does not exist must not have all routes read again for each event.
   */
  async including(context: ProcessContext, organizationId: string, references: string[]): Promise<Routes> {
    const routes = await this.of(context, organizationId);
    const unknown = references.filter((reference) => !deviceCalled(routes, reference));
    if (unknown.length === 0) return routes;
    const isOne = or(
      inArray(devices.id, unknown.filter(isUuid)),
      inArray(devices.name, unknown.filter(isName)),
    );
    const found = await this.db.tenant(organizationId, (tx) => tx.$count(devices, isOne));
    return found > 0 ? this.readAfresh(context, organizationId) : routes;
  }

  private readAfresh(context: ProcessContext, organizationId: string): Promise<Routes> {
    const entry = this.read(context, organizationId);
    this.entries.set(organizationId, entry);
    entry.routes.catch(
      () => this.entries.get(organizationId) === entry && this.entries.delete(organizationId),
    );
    return entry.routes;
  }

  /** Events keep to the old routes meanwhile, so none waits for this. */
  private refresh(context: ProcessContext, organizationId: string, old: Entry): void {
    old.isRefreshing = true;
    const entry = this.read(context, organizationId);
    entry.routes.then(
      () => this.entries.get(organizationId) === old && this.entries.set(organizationId, entry),
      (error: unknown) => this.log.debug({ err: error }, 'Could not refresh the routes of device events.'),
    );
  }

  private read(context: ProcessContext, organizationId: string): Entry {
    const listening = this.listening
      .get()
      .catch((error: unknown) =>
        this.log.warn({ err: error }, 'Could not listen for changes to devices and their triggers.'),
      );
    return {
      routes: listening.then(() => readRoutes(context, organizationId, this.checkFor)),
      readAt: performance.now(),
    };
  }
}
