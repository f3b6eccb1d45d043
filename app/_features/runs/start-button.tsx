import { useMutation } from '@tanstack/react-query';
import { PlayIcon } from 'lucide-react';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { TextArea } from '@/app/_ui/field';
import type { FormText } from '@/app/_ui/form';
import { FormDialog } from '@/app/_ui/form-dialog';
import { DialogButton } from '@/app/_ui/open-dialog';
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
    mutationFn: async (text: FormText) =>
      request(START_RUN, { processId, input: parseJson(text('input').trim() || '{}', 'The input') }),
    onSuccess: ({ startRun }) => router.push(`/runs/${startRun.id}`),
  });
  return (
    <FormDialog
      title="Start a run"
      submit="Start"
      mutation={{ mutate, error: null, isPending: isPending || isSuccess }}
      onClose={onClose}
    >
      <TextArea
        label="Input"
        hint="JSON. This is a real run, with all its effects."
        error={error?.message}
        name="input"
        rows={9}
        defaultValue={JSON.stringify(sample, null, 2)}
        isCode
      />
    </FormDialog>
  );
}

export function StartButton(props: Props): ReactNode {
  return (
    <DialogButton look="primary" dialog={(onClose) => <StartDialog {...props} onClose={onClose} />}>
      <PlayIcon size={13} /> Start a run
    </DialogButton>
  );
}
