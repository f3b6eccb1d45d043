import { isDeepStrictEqual } from 'node:util';
import type { ActionReply } from '@/model/device-services';
import type { DeviceBridge } from '@/model/devices/bridge';
import { type ActionRequest, type BridgeAssignment, failedReply } from '@/model/devices/messages';
import { type BridgeParts, DeviceSupervisor } from './supervisor';

function isSameConnection(one: BridgeAssignment, other: BridgeAssignment): boolean {
  return one.driver === other.driver && isDeepStrictEqual(one.address, other.address);
}

/** Drives a set of devices, each by a supervisor of its own that waits for no other. Both placements use it. */
export class Bridge implements DeviceBridge {
  private readonly supervisors = new Map<string, DeviceSupervisor>();
  private readonly leaving = new Map<string, Promise<void>>();

  constructor(private readonly parts: BridgeParts) {}

  assign(assignments: BridgeAssignment[]): void {
    const wanted = new Map(assignments.map((assignment) => [assignment.deviceId, assignment]));
    for (const [deviceId, supervisor] of this.supervisors) {
      const assignment = wanted.get(deviceId);
      if (assignment && isSameConnection(assignment, supervisor.assignment)) supervisor.change(assignment);
      else this.dismiss(deviceId, supervisor);
    }
    for (const [deviceId, assignment] of wanted) {
      if (!this.supervisors.has(deviceId))
        this.supervisors.set(
          deviceId,
          new DeviceSupervisor(assignment, this.parts, this.leaving.get(deviceId)),
        );
    }
  }

  drives(deviceId: string): boolean {
    return this.supervisors.has(deviceId);
  }

  async invoke({ deviceId, action, parameters }: ActionRequest, signal: AbortSignal): Promise<ActionReply> {
    const supervisor = this.supervisors.get(deviceId);
    return supervisor
      ? supervisor.invoke(action, parameters ?? {}, signal)
      : failedReply('The bridge does not drive this device.');
  }

  async verdictOnSettings(deviceId: string): Promise<ActionReply | null> {
    return this.supervisors.get(deviceId)?.verdictOnSettings() ?? null;
  }

  async close(): Promise<void> {
    this.assign([]);
    await Promise.all(this.leaving.values());
  }

  private dismiss(deviceId: string, supervisor: DeviceSupervisor): void {
    this.supervisors.delete(deviceId);
    const left = supervisor.stop().then(() => {
      if (this.leaving.get(deviceId) === left) this.leaving.delete(deviceId);
    });
    this.leaving.set(deviceId, left);
  }
}
