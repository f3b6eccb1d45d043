import { useMutation } from '@tanstack/react-query';
import { UploadIcon } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { Button } from '@/app/_ui/button';
import { Dialog, DialogActions } from '@/app/_ui/dialog';
import { FILE_CONTROL, Labelling } from '@/app/_ui/field';
import { Form } from '@/app/_ui/form';
import { decodeText } from '@/model/decode-text';
import { parseJson } from '@/model/parse-json';

const PUSH = graphql('mutation Push($file: JSON!) { pushProcess(file: $file) { id } }');

async function push(chosen: File): Promise<string> {
  const text = decodeText(new Uint8Array(await chosen.arrayBuffer()), chosen.name);
  return (await request(PUSH, { file: parseJson(text, chosen.name) })).pushProcess.id;
}

function ImportDialog({ onClose }: { onClose(): void }): ReactNode {
  const router = useRouter();
  const [file, setFile] = useState<File>();
  const { mutate, error, isPending } = useMutation({
    mutationFn: push,
    onSuccess: (id) => router.push(`/processes/${id}`),
  });
  return (
    <Dialog title="Import a process" onClose={onClose}>
      <Form className="" onSubmit={() => file && mutate(file)}>
        <Labelling
          label="Process file"
          hint="If a process has this file's name, the file becomes its next version."
          error={error?.message}
        >
          {(control) => (
            <input
              {...control}
              type="file"
              accept=".json,application/json"
              required
              onChange={(event) => setFile(event.target.files?.[0])}
              className={FILE_CONTROL}
            />
          )}
        </Labelling>
        <DialogActions>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" look="primary" disabled={isPending}>
            Publish
          </Button>
        </DialogActions>
      </Form>
    </Dialog>
  );
}

export function ImportButton(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button onClick={() => setOpen(true)}>
        <UploadIcon size={14} /> Import
      </Button>
      {isOpen && <ImportDialog onClose={() => setOpen(false)} />}
    </>
  );
}
