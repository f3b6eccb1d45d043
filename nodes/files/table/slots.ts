import { availableParallelism } from 'node:os';
import { Slots } from '../isolated/slots';

/** Apart from those for OCR, so that a small sheet does not wait behind a long scan. */
export const tableSlots = new Slots(Math.min(Math.max(availableParallelism(), 2), 8));
