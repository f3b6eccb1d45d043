import { availableParallelism } from 'node:os';
import { FairQueue } from '@/lib/fair-queue';

/** Apart from those for OCR, so that a small sheet does not wait behind a long scan. */
export function tableSlots(): FairQueue {
  return new FairQueue({
    shared: Math.min(Math.max(availableParallelism(), 2), 8),
    reserved: 2,
  });
}
