import { AsyncLocalStorage } from 'node:async_hooks';
import type { Socket } from 'node:net';
import type { Endpoint } from '@/model/network';
import { driverInternal, lazily } from './driver-internals';
import { utcTime, wallTime } from './values';

// Two things for which Oracle's driver has no setting.

interface Transport {
  stream: Socket;
  connected: boolean;
  ntConnect(address: { host: string; hostname?: string; port?: number | string }): Promise<void>;
}

interface DateParser {
  parseOracleDate(bytes: Buffer, isZoneless?: boolean, inDatabaseZone?: boolean): Date;
}

const USUAL_PORT = 1521;

/** How to dial for the connection that is being made. Without it, the driver reaches nothing. */
export const dialling = new AsyncLocalStorage<(endpoint: Endpoint) => Promise<Socket>>();

/** A listener may redirect to any address, as those of a cluster always do, so each dial goes through the guard. */
function guardTransport(): void {
  const { prototype } = driverInternal<{ prototype: Transport }>('oracledb/lib/thin/sqlnet/ntTcp.js');
  prototype.ntConnect = async function ntConnect({ host, hostname, port }) {
    const dial = dialling.getStore();
    if (!dial) throw new Error('Oracle was dialled from outside a session.');
    this.stream = await dial({ host: hostname ?? host, port: Number(port) || USUAL_PORT });
    this.connected = true;
  };
}

/** The text of each time that the driver has read. */
export const storedTimes = new WeakMap<Date, string>();

function storedTime(bytes: Buffer, date: Date, isZoneless: boolean): string {
  const nanoseconds = bytes.length >= 11 ? bytes.readUInt32BE(7) : 0;
  if (!isZoneless) return `${utcTime(date, nanoseconds)}Z`;
  const [century = 0, year = 0, month = 0, day = 0, ...time] = bytes.subarray(0, 7);
  const pair = (value: number): string => String(value).padStart(2, '0');
  const clock = time.map((part) => pair(part - 1)).join(':');
  const fraction = String(nanoseconds).padStart(9, '0');
  return wallTime(
    `${pair(century - 100)}${pair(year - 100)}-${pair(month)}-${pair(day)}T${clock}.${fraction}`,
  );
}

/** It reads a time in our own zone, which moves one that the clocks skip, and drops what is finer than a millisecond. */
function keepTimesAsStored(): void {
  const { BaseBuffer } = driverInternal<{ BaseBuffer: { prototype: DateParser } }>(
    'oracledb/lib/impl/datahandlers/buffer.js',
  );
  const original = BaseBuffer.prototype.parseOracleDate;
  BaseBuffer.prototype.parseOracleDate = function parseOracleDate(
    bytes,
    isZoneless = true,
    inDatabaseZone = false,
  ) {
    const date = original.call(this, bytes, isZoneless, inDatabaseZone);
    storedTimes.set(date, storedTime(bytes, date, isZoneless));
    return date;
  };
}

export const loadOracleDriver = lazily(async () => {
  const { default: driver } = await import('oracledb');
  guardTransport();
  keepTimesAsStored();
  return driver;
});
