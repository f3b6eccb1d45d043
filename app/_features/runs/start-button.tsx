import { useMutation } from '@tanstack/react-query';
import { PlayIcon } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { Button } from '@/app/_ui/button';
import { Dialog, DialogActions } from '@/app/_ui/dialog';
import { TextArea } from '@/app/_ui/field';
import { Form } from '@/app/_ui/form';
import { parseJson } from '@/formats/parse-json';
import type { Json } from '@/lib/json';

const START_RUN = graphql(
  'mutation StartRun($processId: ID!, $input: JSON) { startRun(processId: $processId, input: $input) { id } }',
);

interface Props {
  processId: string;
  sample: Json;
}

function StartDialog({ processId, sample, onClose }: Props & { onClose(): void }): ReactNode {
  const router = useRouter();
  const { mutate, error, isPending, isSuccess } = useMutation({
    mutationFn: async (text: string) =>
      request(START_RUN, { processId, input: parseJson(text.trim() || '{}', 'The input') }),
    onSuccess: ({ startRun }) => router.push(`/runs/${startRun.id}`),
  });
  return (
    <Dialog title="Start a run" onClose={onClose}>
      <Form className="" onSubmit={(text) => mutate(text('input'))}>
        <TextArea
          label="Input"
          hint="JSON. This is a real run, with all its effects."
          error={error?.message}
          name="input"
          rows={9}
          defaultValue={JSON.stringify(sample, null, 2)}
          isCode
        />
        <DialogActions>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" look="primary" disabled={isPending || isSuccess}>
            Start
          </Button>
        </DialogActions>
      </Form>
    </Dialog>
  );
}

export function StartButton(props: Props): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button look="primary" onClick={() => setOpen(true)}>
        <PlayIcon size={13} /> Start a run
      </Button>
      {isOpen && <StartDialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}
