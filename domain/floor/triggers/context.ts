import type { AutomationContext } from '@/domain/automation/runs/context';
import type { DeviceActivity } from '../devices/activity';
import type { RuleQueue } from './rule-queue';

/** What it takes to offer events to device and item triggers. */
export interface TriggerContext extends AutomationContext {
  rules: RuleQueue;
  deviceActivity: DeviceActivity;
}
