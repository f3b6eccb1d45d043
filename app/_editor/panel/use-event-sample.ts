import { useQuery } from '@tanstack/react-query';
import type { Json } from '@/model/json';
import type { ProcessNode } from '@/model/process-file';
import { deviceTrigger } from '@/nodes/devices/trigger';
import { exampleEvent, itemTrigger } from '@/nodes/items/trigger';
import { graphql, request } from '../../_api/graphql';

const EVENT_SAMPLE = graphql('mutation EventSample($file: JSON!) { testProcess(file: $file) { output } }');
const ITEM_EVENT = exampleEvent({});

/** Nothing comes before a device or item trigger, but its own rule and repeat key read the event. */
export function useEventSample({ id, type, config = {} }: ProcessNode): Json | undefined {
  // Without the rule, which is often unfinished while this is wanted.
  const { event, device, definition, sample } = config;
  const file = { format: 1, name: 'Sample', nodes: [{ id, type, config: { event, device, definition } }] };
  const isWanted = type === deviceTrigger.type;
  const { data } = useQuery({
    queryKey: ['eventSample', event, device, definition],
    queryFn: async () => (await request(EVENT_SAMPLE, { file: file as Json })).testProcess.output,
    enabled: isWanted && event !== undefined && sample === undefined,
    retry: false,
  });
  if (type === itemTrigger.type) return sample ?? ITEM_EVENT;
  return isWanted ? (sample ?? data) : undefined;
}
