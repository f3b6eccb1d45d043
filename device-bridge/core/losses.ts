import type { BridgeEvent, Loss } from '@/model/devices/messages';

/** Counts events that had to be dropped, by device. */
export class LossTally {
  private readonly losses = new Map<string, Loss>();

  add({ deviceId, at }: Pick<BridgeEvent, 'deviceId' | 'at'>): void {
    const { count, from } = this.losses.get(deviceId) ?? { count: 0, from: at };
    this.losses.set(deviceId, { deviceId, count: count + 1, from, to: at });
  }

  /** Hands each loss over, and forgets it unless `report` throws. */
  drain(report: (loss: Loss) => void): void {
    for (const [deviceId, loss] of this.losses) {
      report(loss);
      this.losses.delete(deviceId);
    }
  }
}
