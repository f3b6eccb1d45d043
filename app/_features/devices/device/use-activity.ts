import type { ResultOf } from 'gql.tada';
import { useEffect, useState } from 'react';
import { graphql, subscribe } from '@/app/_api/graphql';

const ACTIVITY = graphql(`
  subscription DeviceActivity($deviceId: ID!) {
    deviceActivity(deviceId: $deviceId) { events { id event payload at } counts { event count } }
  }
`);

export type Activity = ResultOf<typeof ACTIVITY>['deviceActivity'];
export type DeviceEvent = Activity['events'][number];

export const EVENTS_SHOWN = 50;

/** The newest first, and the same number of each kind, so that a rare kind is still there to be picked. */
function merged(known: DeviceEvent[], arrived: DeviceEvent[]): DeviceEvent[] {
  const distinct = new Map([...known, ...arrived].map((event) => [event.id, event]));
  const newestFirst = [...distinct.values()].sort((a, b) => Number(b.id) - Number(a.id));
  const kept = new Map<string, number>();
  return newestFirst.filter(({ event }) => {
    const place = (kept.get(event) ?? 0) + 1;
    kept.set(event, place);
    return place <= EVENTS_SHOWN;
  });
}

/** Follows a device's events for as long as it is not paused. */
export function useActivity(
  deviceId: string,
  isPaused: boolean,
): { activity: Activity | undefined; isInterrupted: boolean } {
  const [activity, setActivity] = useState<Activity>();
  const [isInterrupted, setInterrupted] = useState(false);
  useEffect(() => {
    if (isPaused) return undefined;
    return subscribe(
      ACTIVITY,
      { deviceId },
      {
        onData({ deviceActivity: { events, counts } }) {
          setInterrupted(false);
          setActivity((known) => ({ counts, events: merged(known?.events ?? [], events) }));
        },
        onInterrupted: () => setInterrupted(true),
      },
    );
  }, [deviceId, isPaused]);
  return { activity, isInterrupted };
}
