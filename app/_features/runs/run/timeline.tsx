import type { ReactNode } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { usePages } from '@/app/_api/use-pages';
import { nameOfNode } from '@/app/_features/graph/describe';
import { Loaded } from '@/app/_ui/states';
import { STATUSES, StatusIcon } from '@/app/_ui/status';
import { ShowMore } from '@/app/_ui/table';
import { durationBetween } from '@/app/_ui/time';
import type { ProcessFile } from '@/model/process-file';
import type { LiveRun } from './use-live-run';

const STEPS = graphql(`
  query Timeline($id: ID!, $after: String) {
    run(id: $id) {
      steps(after: $after) { nodes { node path status attempts startedAt finishedAt } pageInfo { hasNextPage endCursor } }
    }
  }
`);

interface Props {
  run: LiveRun;
  file: ProcessFile;
  onChoose(node: string, path: number[]): void;
}

export function Timeline({ run, file, onChoose }: Props): ReactNode {
  const { id } = run;
  const pages = usePages(
    ['step', id, { all: true }],
    async (after) => (await request(STEPS, { id, after })).run?.steps,
  );
  const start = Date.parse(run.createdAt);
  const shareAt = (time: string | null): number => {
    const end = run.finishedAt ? Date.parse(run.finishedAt) : Date.now();
    return time
      ? Math.max(0, Math.min(100, (100 * (Date.parse(time) - start)) / Math.max(1, end - start)))
      : 100;
  };
  return (
    <section aria-label="Timeline" className="px-4 pb-4 md:px-6">
      <h3 className="mb-1 font-medium">Timeline</h3>
      <Loaded query={pages}>
        {(steps) => (
          <ol className="-mx-2">
            {steps.length === 0 && <li className="px-2 text-muted">No step has begun yet.</li>}
            {steps.map(({ node, path, status, attempts, startedAt, finishedAt }) => (
              <li key={`${node} ${path}`}>
                <button
                  type="button"
                  title={STATUSES[status].word}
                  onClick={() => onChoose(node, path)}
                  className="flex h-7 w-full items-center gap-2 rounded-md px-2 text-left hover:bg-hover"
                >
                  <StatusIcon status={status} />
                  <span className="flex-1 truncate">
                    {nameOfNode(file, node)}
                    <span className="text-muted text-small">
                      {path.map((index) => ` [${index}]`)}
                      {attempts > 1 && ` ${attempts} attempts`}
                    </span>
                  </span>
                  <span className="flex h-1.5 w-1/4 justify-end overflow-hidden rounded-full bg-hover">
                    <span
                      style={{
                        width: `${shareAt(finishedAt) - shareAt(startedAt)}%`,
                        marginRight: `${Math.min(96, 100 - shareAt(finishedAt))}%`,
                      }}
                      className={`min-w-1 rounded-full ${status === 'FAILED' ? 'bg-bad' : 'bg-accent'}`}
                    />
                  </span>
                  <span className="w-18 text-right text-muted text-small tabular-nums">
                    {finishedAt && durationBetween(startedAt, finishedAt)}
                  </span>
                </button>
              </li>
            ))}
          </ol>
        )}
      </Loaded>
      {pages.hasNextPage && <ShowMore query={pages} />}
    </section>
  );
}
