import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Field } from './field';
import type { FormText } from './form';
import { FormDialog } from './form-dialog';

export interface NameDialogProps {
  title: string;
  submit?: string;
  /** The stored one, if this renames something. */
  name?: string | undefined;
  /** For something new. */
  suggestion?: string;
  hint?: string;
  save(name: string): Promise<unknown>;
  onClose(): void;
}

export function NameDialog({
  submit = 'Save',
  name,
  suggestion,
  hint,
  save,
  ...dialog
}: NameDialogProps): ReactNode {
  const [opened] = useState(name);
  const mutation = useMutation({
    // A name that was not touched is not sent, as someone else may have changed it meanwhile.
    mutationFn: async (text: FormText) => text('name') !== opened && save(text('name')),
    onSuccess: dialog.onClose,
  });
  return (
    <FormDialog {...dialog} submit={submit} mutation={mutation}>
      <Field label="Name" name="name" required hint={hint} defaultValue={suggestion ?? opened} />
    </FormDialog>
  );
}
