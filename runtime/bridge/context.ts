import { DeviceActivity } from '@/domain/floor/devices/activity';
import type { BridgeContext } from '@/domain/floor/intake/context';
import { Redeliveries } from '@/domain/floor/intake/redeliveries';
import { RepeatWindows } from '@/domain/floor/intake/repeat-windows';
import { TrafficCounter } from '@/domain/floor/intake/traffic';
import { ItemTrackers } from '@/domain/floor/items/tracking/trackers';
import { OpenTaskCache } from '@/domain/floor/tasks/open-task-cache';
import { RuleQueue } from '@/domain/floor/triggers/rule-queue';
import type { Platform } from '@/domain/platform';
import { openHeavyRulePool } from '../heavy-steps/pool';

/** Adds the parts that only a bridge needs. Disposing of it stores the counts that they have gathered. */
export function openBridgeContext(platform: Platform): BridgeContext & AsyncDisposable {
  const { db, log } = platform;
  const deviceActivity = new DeviceActivity(db, log);
  const deviceTraffic = new TrafficCounter(db, log);
  return {
    ...platform,
    deviceActivity,
    deviceTraffic,
    rules: new RuleQueue(openHeavyRulePool()),
    repeatWindows: new RepeatWindows(db),
    redeliveries: new Redeliveries(),
    openTasks: new OpenTaskCache(db, log),
    itemTrackers: new ItemTrackers(),
    async [Symbol.asyncDispose]() {
      await deviceActivity.flush();
      await deviceTraffic.flush();
    },
  };
}
