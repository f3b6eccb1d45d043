import { withReaderControls } from '@/device-bridge/core/rfid/with-controls';
import { createLlrpDriver } from '@/device-bridge/drivers/llrp/driver';
import { epcOfProduct } from '@/device-bridge/drivers/llrp/simulator/field';
import { ENDLESS, simulatedPair } from './llrp';

export const SHIRT = '80614141123458';
export const SOCK = '10614141073464';

let serial = 0;

/** The EPCs of so many new items of a product. */
export const itemsOf = (gtin: string, count: number) =>
  Array.from({ length: count }, () => epcOfProduct(gtin, ++serial));

export const controlledDriver = withReaderControls(createLlrpDriver(ENDLESS));

/** A simulator that reads only when told to, behind the driver as the bridge has it. */
export function controlledPair(settings = {}) {
  return simulatedPair({ readsPerSecond: 0 }, settings, { driver: controlledDriver });
}
