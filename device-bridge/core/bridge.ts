import { isDeepStrictEqual } from 'node:util';
import type { DeviceBridge } from '@/model/devices/bridge';
import {
  type ActionReply,
  type ActionRequest,
  type BridgeAssignment,
  failedReply,
} from '@/model/devices/messages';
import { Keeper, type Surroundings } from './supervisor';

function isSameConnection(one: BridgeAssignment, other: BridgeAssignment): boolean {
  return one.driver === other.driver && isDeepStrictEqual(one.address, other.address);
}

/** Drives a set of devices, each by a keeper of its own that waits for no other. Both placements use it. */
export class Bridge implements DeviceBridge {
  private readonly keepers = new Map<string, Keeper>();
  private readonly leaving = new Map<string, Promise<void>>();

  constructor(private readonly surroundings: Surroundings) {}

  assign(assignments: BridgeAssignment[]): void {
    const wanted = new Map(assignments.map((assignment) => [assignment.deviceId, assignment]));
    for (const [deviceId, keeper] of this.keepers) {
      const assignment = wanted.get(deviceId);
      if (assignment && isSameConnection(assignment, keeper.assignment)) keeper.change(assignment);
      else this.dismiss(deviceId, keeper);
    }
    for (const [deviceId, assignment] of wanted) {
      if (!this.keepers.has(deviceId))
        this.keepers.set(deviceId, new Keeper(assignment, this.surroundings, this.leaving.get(deviceId)));
    }
  }

  holds(deviceId: string): boolean {
    return this.keepers.has(deviceId);
  }

  async invoke({ deviceId, action, parameters }: ActionRequest, signal: AbortSignal): Promise<ActionReply> {
    const keeper = this.keepers.get(deviceId);
    return keeper
      ? keeper.invoke(action, parameters ?? {}, signal)
      : failedReply('The bridge does not drive this device.');
  }

  async verdictOnSettings(deviceId: string): Promise<ActionReply | null> {
    return this.keepers.get(deviceId)?.verdictOnSettings() ?? null;
  }

  async close(): Promise<void> {
    this.assign([]);
    await Promise.all(this.leaving.values());
  }

  private dismiss(deviceId: string, keeper: Keeper): void {
    this.keepers.delete(deviceId);
    const left = keeper.stop().then(() => {
      if (this.leaving.get(deviceId) === left) this.leaving.delete(deviceId);
    });
    this.leaving.set(deviceId, left);
  }
}
