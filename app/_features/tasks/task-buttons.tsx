import { useMutation } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { graphql, request, useRefresh } from '@/app/_api/graphql';
import { Button } from '@/app/_ui/button';
import { ConfirmButton } from '@/app/_ui/confirm-button';
import { ErrorText } from '@/app/_ui/field';
import { MAX_PASSING_TAGS } from '@/device-bridge/drivers/llrp/definition/passage';
import { invokeOrThrow } from '../devices/invoke';
import type { Task } from './use-task';

const COMPLETE = graphql('mutation CompleteTask($id: ID!) { completeTask(id: $id) { id } }');
const CANCEL = graphql('mutation CancelTask($id: ID!) { cancelTask(id: $id) { id } }');
const DELETE = graphql('mutation DeleteTask($id: ID!) { deleteTask(id: $id) }');
const MISSING = graphql(`
  query MissingLines($id: ID!) { task(id: $id) { lines(missing: true, first: 1000) { nodes { epc gtin quantity found } } } }
`);

/** Sends what is missing past the simulated reader, as far as one passage can hold it. */
async function simulateLoad(id: string, { device, antennas }: Task['readers'][number]): Promise<void> {
  const epcs: string[] = [];
  const products: { gtin: string; quantity: number }[] = [];
  let room = MAX_PASSING_TAGS;
  for (const { epc, gtin, quantity: all, found } of (await request(MISSING, { id })).task?.lines.nodes ??
    []) {
    const quantity = Math.min(all - found, room);
    if (quantity === 0) break;
    room -= quantity;
    if (epc) epcs.push(epc);
    if (gtin) products.push({ gtin, quantity });
  }
  await invokeOrThrow(device.id, 'simulatepassage', { epcs, products, antenna: antennas[0] ?? 1 });
}

export function TaskButtons({ id, name, status, counts, readers }: Task): ReactNode {
  const router = useRouter();
  const refresh = useRefresh('task', id);
  const simulated = readers.find(({ device }) => device.simulated);
  const simulate = useMutation({ mutationFn: (reader: Task['readers'][number]) => simulateLoad(id, reader) });
  if (status !== 'OPEN')
    return (
      <ConfirmButton
        label="Delete"
        question={`Delete ${name}?`}
        action={() => request(DELETE, { id }).then(() => router.push('/tasks'))}
      >
        The record of what it found goes with it.
      </ConfirmButton>
    );
  return (
    <>
      <ErrorText>{simulate.error?.message}</ErrorText>
      {simulated && counts.missing > 0 && (
        <Button look="primary" disabled={simulate.isPending} onClick={() => simulate.mutate(simulated)}>
          Simulate the load
        </Button>
      )}
      <ConfirmButton
        label="Complete"
        question={`Complete ${name}?`}
        action={() => request(COMPLETE, { id }).then(refresh)}
      >
        {counts.missing > 0 &&
          `It still lacks ${counts.missing.toLocaleString()} of ${counts.expected.toLocaleString()}. `}
        It stops counting tags, and a run that waits for it goes on as completed.
      </ConfirmButton>
      <ConfirmButton
        label="Cancel task"
        question={`Cancel ${name}?`}
        action={() => request(CANCEL, { id }).then(refresh)}
      >
        It stops counting tags, and a run that waits for it goes on as cancelled.
      </ConfirmButton>
    </>
  );
}
