import type { ReactNode } from 'react';
import { useCreate } from '@/app/_features/processes/use-create';
import { Button } from '@/app/_ui/button';
import { ErrorText } from '@/app/_ui/field';
import { OWN_TRIGGERS } from './own-triggers';
import type { Device } from './use-device';

// A tag in view is read many times a second, and each read would be a run.
const TAG_READ_CONFIG = { repeatWindowSeconds: 30 };

/** Opens the editor on a draft that the device's first event starts. */
export function NewProcessButton({ device }: { device: Device }): ReactNode {
  const { mutate, error, isPending, isSuccess } = useCreate();
  const [event] = device.definition.events;
  if (!event) return null;
  const own = OWN_TRIGGERS.get(device.definition.name);
  const config = {
    device: device.name,
    ...(!own && { event: event.name }),
    ...(event.name === 'tagread' && TAG_READ_CONFIG),
  };
  const nodes = [{ id: 'event', type: own ?? 'trigger.device', label: event.displayName, config }];
  const name = `${event.displayName} at ${device.name}`.slice(0, 190);
  return (
    <>
      <ErrorText>{error?.message}</ErrorText>
      <Button disabled={isPending || isSuccess} onClick={() => mutate({ format: 1, name, nodes, edges: [] })}>
        Use in a new process
      </Button>
    </>
  );
}
