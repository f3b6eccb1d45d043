import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Button } from './button';
import { Dialog, DialogActions } from './dialog';
import { ErrorText } from './field';
import { DialogButton, type DrawDialog } from './open-dialog';

interface Props {
  label: string;
  question: string;
  action(): Promise<unknown>;
  /** What will happen. */
  children: ReactNode;
}

export function ConfirmDialog({
  label,
  question,
  action,
  children,
  onClose,
}: Props & { onClose(): void }): ReactNode {
  const { mutate, error, isPending } = useMutation({ mutationFn: action, onSuccess: onClose });
  return (
    <Dialog title={question} onClose={onClose}>
      <div className="space-y-2 whitespace-normal">
        <p className="text-muted">{children}</p>
        <ErrorText>{error?.message}</ErrorText>
      </div>
      <DialogActions>
        <Button onClick={onClose}>Go back</Button>
        <Button look="primary" disabled={isPending} onClick={() => mutate()}>
          {label}
        </Button>
      </DialogActions>
    </Dialog>
  );
}

/** A button that asks before it acts. */
export function ConfirmButton(props: Props): ReactNode {
  return (
    <DialogButton dialog={(onClose) => <ConfirmDialog {...props} onClose={onClose} />}>
      {props.label}
    </DialogButton>
  );
}

/** The dialog of a menu's item that asks before it acts. */
export function confirming({ effect, ...props }: Omit<Props, 'children'> & { effect: string }): DrawDialog {
  return (onClose) => (
    <ConfirmDialog {...props} onClose={onClose}>
      {effect}
    </ConfirmDialog>
  );
}
