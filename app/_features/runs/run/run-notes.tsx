import type { ReactNode } from 'react';
import { Notice } from '@/app/_ui/states';
import { StatusLabel } from '@/app/_ui/status';
import { TextLink } from '@/app/_ui/text-link';
import { Time } from '@/app/_ui/time';
import { canRunAgain, type LiveRun } from './use-live-run';

function whyHeld({ process }: LiveRun): ReactNode {
  const link = <TextLink href={`/processes/${process.id}`}>{process.name}</TextLink>;
  return process.paused ? (
    <>{link} is paused. This run starts when it is resumed.</>
  ) : (
    <>{link} is at its limit of runs at once. This run starts when its turn comes.</>
  );
}

function Removal({ run }: { run: LiveRun }): ReactNode {
  const { status, dataRemovedAt, filesRemovedAt } = run;
  const at = dataRemovedAt ?? filesRemovedAt;
  if (!at) return null;
  const lost = [status !== 'SUCCEEDED' && 'retried', !canRunAgain(run) && 'run again'].filter(Boolean);
  return (
    <Notice tone="caution">
      Retention removed this run's {dataRemovedAt ? 'input, outputs and logs' : 'files'} on <Time at={at} />
      {dataRemovedAt && filesRemovedAt && ', and its files are gone too'}.
      {lost.length > 0 && ` It can no longer be ${lost.join(' or ')}.`}
    </Notice>
  );
}

/** What holds a run up, and the runs that it has to do with. */
export function RunNotes({ run }: { run: LiveRun }): ReactNode {
  const { status, held, finishedAt, cancelRequested, isRetry, repeats, retry, supersededBy, caller } = run;
  const relations = [
    { words: 'Called by', other: caller, name: `a run of ${caller?.process.name}` },
    { words: isRetry ? 'Retries' : 'Repeats', other: repeats, name: 'an earlier run' },
    { words: 'Retried by', other: retry, name: 'a later run' },
    { words: 'Superseded by', other: supersededBy?.id !== retry?.id && supersededBy, name: 'a later run' },
  ];
  const isStopping = cancelRequested && !finishedAt;
  return (
    <>
      {isStopping && (
        <Notice tone="caution">It is being cancelled, and ends once its finally bodies have run.</Notice>
      )}
      <Removal run={run} />
      {held && <Notice tone="caution">{whyHeld(run)}</Notice>}
      {status === 'QUEUED' && !held && (
        <p className="border-b px-4 py-2.5 text-muted md:px-6">It is waiting for a worker to take it.</p>
      )}
      <ul
        aria-label="Related runs"
        className="flex flex-wrap gap-x-8 gap-y-1 border-b px-4 py-2.5 empty:hidden md:px-6"
      >
        {relations.map(
          ({ words, other, name }) =>
            other && (
              <li key={words} className="flex items-center gap-2">
                <span>
                  {words} <TextLink href={`/runs/${other.id}`}>{name}</TextLink>
                </span>
                <StatusLabel status={other.status} />
              </li>
            ),
        )}
      </ul>
    </>
  );
}
