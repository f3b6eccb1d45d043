import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Button } from './button';
import { Dialog, DialogActions } from './dialog';
import { FormError } from './field';

interface Props {
  label: string;
  question: string;
  action(): Promise<unknown>;
  /** What will happen. */
  children: ReactNode;
}

/** A button that asks before it acts. */
export function ConfirmButton({ label, question, action, children }: Props): ReactNode {
  const [isAsking, setAsking] = useState(false);
  const close = (): void => setAsking(false);
  const { mutate, error, isPending } = useMutation({ mutationFn: action, onSuccess: close });
  return (
    <>
      <Button onClick={() => setAsking(true)}>{label}</Button>
      {isAsking && (
        <Dialog title={question} onClose={close}>
          <div className="space-y-2 whitespace-normal">
            <p className="text-muted">{children}</p>
            <FormError error={error} />
          </div>
          <DialogActions>
            <Button onClick={close}>Go back</Button>
            <Button look="primary" disabled={isPending} onClick={() => mutate()}>
              {label}
            </Button>
          </DialogActions>
        </Dialog>
      )}
    </>
  );
}
