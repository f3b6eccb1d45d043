import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { graphql, request, useRefresh } from '@/app/_api/graphql';
import { ConfirmButton } from '@/app/_ui/confirm-button';
import { DecideButton } from './decide-button';
import { canRunAgain, type LiveRun } from './use-live-run';

const CANCEL = graphql('mutation CancelRun($id: ID!) { run: cancelRun(id: $id) { id } }');
const RETRY = graphql(
  'mutation RetryRun($id: ID!, $decisions: [StepDecision!]) { run: retryRun(id: $id, decisions: $decisions) { id } }',
);
const RERUN = graphql('mutation RerunRun($id: ID!) { run: rerunRun(id: $id) { id } }');

export function RunActions({ run }: { run: LiveRun }): ReactNode {
  const { id, status, finishedAt, cancelRequested, supersededBy, version, dataRemovedAt, filesRemovedAt } =
    run;
  const refresh = useRefresh('run', id);
  const router = useRouter();
  async function follow(sent: Promise<{ run: { id: string } }>): Promise<void> {
    const result = await sent;
    await refresh();
    if (result.run.id !== id) router.push(`/runs/${result.run.id}`);
  }

  if (!finishedAt) {
    return (
      !cancelRequested && (
        <ConfirmButton
          label="Cancel run"
          question="Cancel this run?"
          action={() => follow(request(CANCEL, { id }))}
        >
          Its steps stop, and its finally bodies still run. What it has done is not undone.
        </ConfirmButton>
      )
    );
  }
  const canRetry = status !== 'SUCCEEDED' && !supersededBy && !dataRemovedAt && !filesRemovedAt;
  const isUndecided = run.undecidedSteps.length > 0;
  return (
    <>
      {canRetry && isUndecided && (
        <DecideButton run={run} retry={(decisions) => follow(request(RETRY, { id, decisions }))} />
      )}
      {canRetry && !isUndecided && (
        <ConfirmButton
          label={status === 'FAILED' ? 'Retry from the failed step' : 'Retry from where it stopped'}
          question="Retry this run?"
          action={() => follow(request(RETRY, { id }))}
        >
          A new run of version {version.number} goes on from where this one stopped. Finished steps are not
          repeated.
        </ConfirmButton>
      )}
      {canRunAgain(run) && supersededBy?.finishedAt !== null && (
        <ConfirmButton
          label="Run again"
          question="Run it again?"
          action={() => follow(request(RERUN, { id }))}
        >
          {supersededBy && 'A later run has already repeated this one. '}
          The published version starts from the beginning with the same input, so every effect happens again.
        </ConfirmButton>
      )}
    </>
  );
}
