import { onTrackingPlanChange } from '@/domain/floor/jobs/tracking-plan';
import type { TriggerContext } from '@/domain/floor/triggers/context';
import { Tracker } from './tracker';

/** The trackers in this process: one for each organization that is leased to its bridge. */
export class ItemTrackers {
  private readonly trackers = new Map<string, Tracker>();
  private listening: Promise<void> | undefined;

  of(organizationId: string): Tracker | undefined {
    return this.trackers.get(organizationId);
  }

  /** Gives what ends it. */
  start(
    context: TriggerContext,
    organizationId: string,
    isOnline: (deviceId: string) => boolean,
  ): () => Promise<void> {
    this.listening ??= onTrackingPlanChange(context, (changed) => this.of(changed)?.planChanged()).then(
      // A change may have come before the listener was ready.
      () => {
        for (const tracker of this.trackers.values()) tracker.planChanged();
      },
      (error: unknown) => {
        this.listening = undefined;
        context.log.warn({ err: error }, 'Could not listen for changes to jobs.');
      },
    );
    const tracker = new Tracker(context, organizationId, isOnline);
    this.trackers.set(organizationId, tracker);
    return () => {
      if (this.of(organizationId) === tracker) this.trackers.delete(organizationId);
      return tracker.close();
    };
  }
}
