import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Button } from '@/app/_ui/button';
import { Dialog, DialogActions } from '@/app/_ui/dialog';
import type { Retention } from '@/model/retention';
import { describeRemovals, listed } from './limits';

type Policy = Partial<Retention>;

/** A change that has not been made yet, and the policies in force before and after it, as stored just now. */
interface Plan {
  before: Policy;
  after: Policy;
  save(): Promise<void>;
}

interface ConfirmedSave<Wanted> {
  submit(wanted: Wanted): void;
  error: Error | null;
  isPending: boolean;
  isSaved: boolean;
  /** To be shown. */
  question: ReactNode;
}

/** Saves a policy, and asks first if it removes anything sooner than the one in force. */
export function useConfirmedSave<Wanted>(plan: (wanted: Wanted) => Promise<Plan>): ConfirmedSave<Wanted> {
  // Its data is what has yet to be agreed to. It plans again after an answer, as the question may have stood open for long.
  const { mutate, reset, data, variables, error, isPending } = useMutation({
    async mutationFn({ wanted, agreed }: { wanted: Wanted; agreed: string[] }) {
      const { before, after, save } = await plan(wanted);
      const removals = describeRemovals(after, before);
      if (removals.some((removal) => !agreed.includes(removal))) return removals;
      await save();
      return [];
    },
  });
  return {
    submit: (wanted) => mutate({ wanted, agreed: [] }),
    error,
    isPending,
    isSaved: data?.length === 0,
    question: data && data.length > 0 && (
      <Dialog title="Remove old data?" onClose={reset}>
        <p className="text-muted">
          This removes {listed(data)}, from now on and also of what is stored already. It cannot be undone.
        </p>
        <DialogActions>
          <Button onClick={reset}>Go back</Button>
          <Button look="primary" onClick={() => mutate({ ...variables, agreed: data })}>
            Save and remove
          </Button>
        </DialogActions>
      </Dialog>
    ),
  };
}
