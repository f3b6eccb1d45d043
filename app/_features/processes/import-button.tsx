import { useMutation } from '@tanstack/react-query';
import { UploadIcon } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { ApiError, graphql, request } from '@/app/_api/graphql';
import { ConfirmDialog } from '@/app/_ui/confirm-button';
import { Field } from '@/app/_ui/field';
import { FormDialog } from '@/app/_ui/form-dialog';
import { DialogButton } from '@/app/_ui/open-dialog';
import { decodeText } from '@/formats/decode-text';
import { parseJson } from '@/formats/parse-json';

const PUSH = graphql(
  'mutation Push($file: JSON!, $force: Boolean) { pushProcess(file: $file, force: $force) { id } }',
);

async function push(chosen: File, force: boolean): Promise<string> {
  const text = decodeText(new Uint8Array(await chosen.arrayBuffer()), chosen.name);
  return (await request(PUSH, { file: parseJson(text, chosen.name), force })).pushProcess.id;
}

function ImportDialog({ onClose }: { onClose(): void }): ReactNode {
  const router = useRouter();
  const [file, setFile] = useState<File>();
  const open = (id: string): void => router.push(`/processes/${id}`);
  const { mutate, error, isPending } = useMutation({
    mutationFn: (chosen: File) => push(chosen, false),
    onSuccess: open,
  });
  if (file && error instanceof ApiError && error.code === 'CONFLICT') {
    return (
      <ConfirmDialog
        label="Replace the draft"
        question="Discard unpublished changes?"
        action={() => push(file, true).then(open)}
        onClose={onClose}
      >
        The process of this name has a draft with changes that are not published. Importing {file.name}{' '}
        discards them for good.
      </ConfirmDialog>
    );
  }
  return (
    <FormDialog
      title="Import a process"
      submit="Publish"
      mutation={{ mutate: () => file && mutate(file), error: null, isPending }}
      onClose={onClose}
    >
      <Field
        label="Process file"
        hint="If a process has this file's name, the file becomes its next version."
        error={error?.message}
        type="file"
        accept=".json,application/json"
        required
        onChange={(event) => setFile(event.target.files?.[0])}
      />
    </FormDialog>
  );
}

export function ImportButton(): ReactNode {
  return (
    <DialogButton dialog={(onClose) => <ImportDialog onClose={onClose} />}>
      <UploadIcon size={14} /> Import
    </DialogButton>
  );
}
