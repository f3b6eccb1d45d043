import { useMutation, useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { createKey } from '@/app/_api/create-key';
import { useProcessNames } from '@/app/_api/use-process-names';
import { Button } from '@/app/_ui/button';
import { CodeBlock } from '@/app/_ui/copy';
import { Dialog, DialogActions } from '@/app/_ui/dialog';
import { CONTROL, errorAbout, Field, FormError, Labelling } from '@/app/_ui/field';
import { Form } from '@/app/_ui/form';

export function NewKeyDialog({ onClose }: { onClose(): void }): ReactNode {
  const client = useQueryClient();
  const processes = useProcessNames();
  const {
    mutate,
    data: key,
    error,
    isPending,
  } = useMutation({
    mutationFn: (text: (name: string) => string) =>
      createKey({ name: text('name'), allowedProcessIds: text('process') ? [text('process')] : null }),
    onSuccess: () => client.invalidateQueries({ queryKey: ['apiKeys'] }),
  });

  return (
    <Dialog title="New API key" onClose={onClose}>
      {key ? (
        <>
          <p className="mb-2 text-muted">Copy it now. It is not shown again.</p>
          <CodeBlock label="API key">{key}</CodeBlock>
          <DialogActions>
            <Button look="primary" onClick={onClose}>
              Done
            </Button>
          </DialogActions>
        </>
      ) : (
        <Form onSubmit={mutate}>
          <Field
            label="Name"
            name="name"
            hint="What it is for, such as the system that will hold it."
            error={errorAbout(error, 'name')}
            required
          />
          <Labelling label="May use" hint="A key for all processes can also push them.">
            {(control) => (
              <select {...control} name="process" className={`h-8 ${CONTROL}`}>
                <option value="">All processes</option>
                {processes.map(({ id, name }) => (
                  <option key={id} value={id}>
                    {name}
                  </option>
                ))}
              </select>
            )}
          </Labelling>
          <FormError error={error} />
          <DialogActions>
            <Button onClick={onClose}>Cancel</Button>
            <Button type="submit" look="primary" disabled={isPending}>
              Make key
            </Button>
          </DialogActions>
        </Form>
      )}
    </Dialog>
  );
}
