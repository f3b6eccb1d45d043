import { type UseMutationResult, useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { ConfirmDialog } from '@/app/_ui/confirm-button';
import type { Retention } from '@/model/retention';
import { describeRemovals, listed } from './limits';

type Policy = Partial<Retention>;

interface CarefulSave {
  submit(wanted: Policy): void;
  mutation: UseMutationResult<void, Error, Policy>;
  /** To be shown. */
  question: ReactNode;
}

/** Saves a policy, and asks first if it removes anything sooner than the one in force. */
export function useCarefulSave(inForce: Policy, save: (wanted: Policy) => Promise<void>): CarefulSave {
  const [unconfirmed, setUnconfirmed] = useState<Policy>();
  const mutation = useMutation({ mutationFn: save });
  return {
    mutation,
    submit: (wanted) =>
      describeRemovals(wanted, inForce).length > 0 ? setUnconfirmed(wanted) : mutation.mutate(wanted),
    question: unconfirmed && (
      <ConfirmDialog
        label="Save and remove"
        question="Remove old data?"
        action={() => mutation.mutateAsync(unconfirmed)}
        onClose={() => setUnconfirmed(undefined)}
      >
        This removes {listed(describeRemovals(unconfirmed, inForce))}, from now on and also of what is stored
        already. It cannot be undone.
      </ConfirmDialog>
    ),
  };
}
