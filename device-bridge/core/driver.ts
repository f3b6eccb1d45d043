import type { Json, JsonObject } from '@/lib/json';
import type { Singletons } from '@/lib/singletons';
import type { Watches, WatchFaults } from '@/model/devices/watches';
import type { Dialer, Endpoint } from '@/model/network';

export interface ScreenedRead {
  /** In upper-case hex. */
  epc: string;
  antenna?: number | undefined;
  rssi?: number | undefined;
  readCount: number;
}

export interface DriverContext {
  address: Endpoint;
  /** Valid against the definition's settings schema, with its defaults filled in and its passwords in the clear. */
  settings: JsonObject;
  /** Those that the session's `watch` is about to be given, for a device that reports before it is asked. */
  watches?: Watches | undefined;
  dialer: Dialer;
  /** Aborts when connecting has taken too long, or the device is no longer wanted. */
  signal: AbortSignal;
  /** The driver's own notes on this device, such as that it was told to read. They outlive a reconnection. */
  memory: JsonObject;
  /** Owns what must outlive a reconnection too, but is too large or too fleeting to store. It is this device's alone. */
  singletons: Singletons;
  emit(event: string, payload: JsonObject): void;
  /**
   * As `emit`, for a device that sends an event again until it is acknowledged. It resolves once the event and the
   * memory are stored. An event with the id of an earlier one starts no second run.
   */
  store(event: string, payload: JsonObject, id: string): Promise<void>;
  /** A reader's driver shows it each read as it comes, and makes no event of one that it turns down. */
  screenRead?(read: ScreenedRead): boolean;
  /** Tells the device's page of something amiss that does not end the session, such as an unplugged antenna. Null takes it back. */
  warn(message: string | null): void;
}

/** One connection to a device. Its errors' messages are shown to users. */
export interface DeviceSession {
  /** What the device says of itself: make, model, firmware, capabilities. */
  facts: JsonObject;
  /** Resolves with the reason if the connection ends by itself. The bridge then connects again. */
  lost: Promise<Error>;
  /** The parameters are valid against the action's request schema. */
  invoke(action: string, parameters: JsonObject, signal: AbortSignal): Promise<Json>;
  /** Rejects, and leaves the earlier settings in force, if the device cannot take these. */
  configure(settings: JsonObject): Promise<void>;
  /** Which outputs are high, by pin, as the device itself has them. */
  readOutputs?(): Promise<Map<number, boolean>>;
  /**
   * Has the device report just these from now on, and leaves alone those that it already does. It is called after
   * connecting, on each change, and now and then while any has a fault, but never twice at once.
   */
  watch?(watches: Watches): Promise<WatchFaults>;
  /** Never rejects, and may be called after `lost`. */
  close(): Promise<void>;
}

/** Speaks one protocol. The bridge does the retrying, so `connect` tries once, and leaves nothing open if it fails. */
export interface DeviceDriver {
  connect(context: DriverContext): Promise<DeviceSession>;
}

/** By the name that an assignment gives. */
export type Drivers = ReadonlyMap<string, () => Promise<{ driver: DeviceDriver }>>;
