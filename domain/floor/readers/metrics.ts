import { builtInDefinition } from '@/device-bridge/drivers/built-in';
import type { Actor } from '@/domain/access/actor';
import {
  hasControls,
  METRICS_ACTION,
  type ReaderMetrics,
  readerMetrics,
} from '@/model/devices/reader-metrics';
import type { DeviceContext } from '../devices/context';
import { requireDevice } from '../devices/queries';

const TIMEOUT_MS = 10_000;

/** Asks the reader's bridge. Null if the device is no such reader, is offline or does not answer. */
export async function readMetrics(
  context: DeviceContext,
  actor: Actor,
  id: string,
): Promise<ReaderMetrics | null> {
  const { id: deviceId, organizationId, definition: name, online } = await requireDevice(context, actor, id);
  const definition = builtInDefinition(name);
  if (!online || !definition || !hasControls(definition)) return null;
  const { result } = await context.deviceTransport.invoke(
    { organizationId, deviceId },
    METRICS_ACTION,
    null,
    AbortSignal.timeout(TIMEOUT_MS),
  );
  return readerMetrics.safeParse(result).data ?? null;
}
