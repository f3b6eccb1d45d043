import { type UseMutationResult, useMutation, useQueryClient } from '@tanstack/react-query';
import { PlusIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { ApiError } from '@/app/_api/graphql';
import { useRename } from '@/app/_api/use-edit';
import { useViewer } from '@/app/_api/use-viewer';
import { Button } from '@/app/_ui/button';
import { ConfirmDialog } from '@/app/_ui/confirm-button';
import { errorAbout, Field } from '@/app/_ui/field';
import { FormDialog } from '@/app/_ui/form-dialog';
import { MoreMenu } from '@/app/_ui/menu';

export type FormText = (name: string) => string;
export type Opener = (onClose: () => void) => ReactNode;

export function useRefresh(): () => Promise<void> {
  const client = useQueryClient();
  return () => client.invalidateQueries({ queryKey: ['places'] });
}

/** A refusal about a field that is not among `fields` is shown at the foot of the form. */
export function useChange<Input = FormText>(
  change: (input: Input) => Promise<unknown>,
  onDone?: () => void,
  fields: readonly string[] = [],
): UseMutationResult<void, Error, Input> {
  const refresh = useRefresh();
  return useMutation({
    async mutationFn(input: Input) {
      await change(input).catch((error: unknown) => {
        const isElsewhere = error instanceof ApiError && !fields.includes(error.field ?? '');
        throw isElsewhere ? new ApiError(error.message, error.code) : error;
      });
      await refresh();
    },
    onSuccess: onDone,
  });
}

export function numberOrNull(text: string): number | null {
  return text.trim() === '' ? null : Number(text);
}

interface NameProps {
  title: string;
  /** The stored one, if this renames something. */
  name?: string | undefined;
  /** For something new. */
  suggestion?: string;
  save(name: string): Promise<unknown>;
  onClose(): void;
}

export function NameDialog({ title, name = '', suggestion, save, onClose }: NameProps): ReactNode {
  const { opened, rename } = useRename(name, save);
  const mutation = useChange((text) => rename(text('name')), onClose, ['name']);
  return (
    <FormDialog title={title} submit="Save" mutation={mutation} onClose={onClose}>
      <Field
        label="Name"
        name="name"
        required
        defaultValue={suggestion ?? opened}
        error={errorAbout(mutation.error, 'name')}
      />
    </FormDialog>
  );
}

export function Confirmation({ action, ...props }: Parameters<typeof ConfirmDialog>[0]): ReactNode {
  const refresh = useRefresh();
  return <ConfirmDialog {...props} action={() => action().then(refresh)} />;
}

/** Nothing for someone who may only look. */
export function AddButton({ label, dialog }: { label: string; dialog: Opener }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  if (!useViewer().can('device:write')) return null;
  return (
    <>
      <Button look="primary" onClick={() => setOpen(true)}>
        <PlusIcon size={14} /> {label}
      </Button>
      {isOpen && dialog(() => setOpen(false))}
    </>
  );
}

/** Each item opens its dialog. Nothing for someone who may only look. */
export function ChangeMenu({ dialogs }: { dialogs: Record<string, Opener> }): ReactNode {
  const [open, setOpen] = useState('');
  if (!useViewer().can('device:write')) return null;
  return (
    <>
      <MoreMenu items={Object.keys(dialogs).map((title) => ({ title, run: () => setOpen(title) }))} />
      {dialogs[open]?.(() => setOpen(''))}
    </>
  );
}
