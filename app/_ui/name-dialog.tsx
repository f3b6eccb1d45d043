import { type ReactNode, useState } from 'react';
import { Field } from './field';
import type { FormText } from './form';
import { ActionDialog } from './form-dialog';
import type { DrawDialog } from './open-dialog';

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
  // A name that was not touched is not sent, as someone else may have changed it meanwhile.
  const send = async (text: FormText): Promise<unknown> => text('name') !== opened && save(text('name'));
  return (
    <ActionDialog {...dialog} submit={submit} action={send}>
      <Field label="Name" name="name" required hint={hint} defaultValue={suggestion ?? opened} />
    </ActionDialog>
  );
}

export function naming(props: Omit<NameDialogProps, 'onClose'>): DrawDialog {
  return (onClose) => <NameDialog {...props} onClose={onClose} />;
}
