import { useQuery } from '@tanstack/react-query';
import { graphql, request } from '@/app/_api/graphql';
import type { Json } from '@/lib/json';
import type { ProcessNode } from '@/model/process-file';
import { deviceTrigger } from '@/nodes/core/devices/trigger';
import { exampleEvent, itemTrigger } from '@/nodes/core/items/trigger';
import { mqttTrigger } from '@/nodes/integrations/mqtt/trigger';
import { opcuaTrigger } from '@/nodes/integrations/opcua/trigger';

const EVENT_SAMPLE = graphql('mutation EventSample($file: JSON!) { testProcess(file: $file) { output } }');
const ITEM_EVENT = exampleEvent({});

/** Just what decides the shape of the event, since the rest, and the rule above all, is often unfinished. */
function bareConfig({ type, config = {} }: ProcessNode): object | undefined {
  const { event, device, definition } = config;
  if (type === deviceTrigger.type) return event === undefined ? undefined : { event, device, definition };
  const watching = [opcuaTrigger, mqttTrigger].find((each) => each.type === type);
  return watching && device ? { ...watching.example, device } : undefined;
}

/** Nothing comes before the trigger of a device or an item, but its own rule and repeat key read the event. */
export function useEventSample(node: ProcessNode): Json | undefined {
  const { id, type, config: { sample } = {} } = node;
  const config = bareConfig(node);
  const file = { format: 1, name: 'Sample', nodes: [{ id, type, config }] };
  const { data } = useQuery({
    queryKey: ['eventSample', type, config],
    queryFn: async () => (await request(EVENT_SAMPLE, { file: file as Json })).testProcess.output,
    enabled: config !== undefined && sample === undefined,
    retry: false,
  });
  if (type === itemTrigger.type) return sample ?? ITEM_EVENT;
  return config || type === deviceTrigger.type ? (sample ?? data) : undefined;
}
