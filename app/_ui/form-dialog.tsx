import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Button } from '@/app/_ui/button';
import { Dialog, DialogActions } from '@/app/_ui/dialog';
import { FormError } from '@/app/_ui/field';
import { Form } from '@/app/_ui/form';
import { SubmitButton } from './button';
import type { FormText } from './form';

interface Props {
  title: string;
  onClose(): void;
  children: ReactNode;
}

interface Submission {
  mutate(text: FormText): void;
  error: Error | null;
  isPending: boolean;
}

export function FormDialog({
  title,
  onClose,
  children,
  submit,
  mutation,
}: Props & { submit: string; mutation: Submission }): ReactNode {
  return (
    <Dialog title={title} onClose={onClose}>
      <Form
        onSubmit={mutation.mutate}
        error={mutation.error}
        className="flex flex-col gap-4 whitespace-normal"
      >
        {children}
        <FormError />
        <DialogActions>
          <Button onClick={onClose}>Cancel</Button>
          <SubmitButton disabled={mutation.isPending}>{submit}</SubmitButton>
        </DialogActions>
      </Form>
    </Dialog>
  );
}

interface ActionProps extends Props {
  submit: string;
  action(text: FormText): Promise<unknown>;
}

/** A form that closes once its action is done. */
export function ActionDialog({ action, ...dialog }: ActionProps): ReactNode {
  const mutation = useMutation({ mutationFn: action, onSuccess: dialog.onClose });
  return <FormDialog {...dialog} mutation={mutation} />;
}

export function ResultDialog({ title, onClose, children }: Props): ReactNode {
  return (
    <Dialog title={title} onClose={onClose}>
      <div className="space-y-2">{children}</div>
      <DialogActions>
        <Button look="primary" onClick={onClose}>
          Done
        </Button>
      </DialogActions>
    </Dialog>
  );
}
