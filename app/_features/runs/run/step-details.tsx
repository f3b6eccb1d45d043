import { useQuery } from '@tanstack/react-query';
import type { ResultOf } from 'gql.tada';
import type { ReactNode } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { Facts } from '@/app/_ui/facts';
import { FileList } from '@/app/_ui/file-list';
import { RequestView } from '@/app/_ui/request-view';
import { Loaded } from '@/app/_ui/states';
import { StatusLabel } from '@/app/_ui/status';
import { durationBetween, Time } from '@/app/_ui/time';
import { ValueView } from '@/app/_ui/value-view';
import { isObject, type Json } from '@/lib/json';
import { grouped } from '@/model/limits';
import { DEFAULT_PORT } from '@/model/ports';
import { isUnary, type RuleTrace } from '@/model/rule';
import { operatorInWords, templateInBrief } from '@/nodes/kit/summaries';
import type { LiveRun } from './use-live-run';

const STEP = graphql(`
  query Step($runId: ID!, $node: String!, $path: [Int!]) {
    run(id: $runId) {
      step(node: $node, path: $path) {
        status attempts ports input request output details startedAt wakeAt finishedAt
        files { id name size url }
        error { message code }
        tokenUse { calls promptTokens completionTokens }
        logs { at level message }
      }
    }
  }
`);
type Step = NonNullable<NonNullable<ResultOf<typeof STEP>['run']>['step']>;

const MAX_WARNINGS = 3;

function Lines({ title, lines }: { title: string; lines: [label: string, text: string][] }): ReactNode {
  return (
    <section aria-label={title}>
      <h3 className="mb-1.5 font-medium">{title}</h3>
      <ol className="space-y-1 rounded-md border bg-sunken p-2 font-mono text-small">
        {[...lines.entries()].map(([position, [label, text]]) => (
          <li key={position} className="flex gap-2">
            <span className="min-w-10 shrink-0 text-muted">{label}</span>
            <span className="wrap-anywhere whitespace-pre-wrap">{text}</span>
          </li>
        ))}
      </ol>
    </section>
  );
}

function inWords(trace: RuleTrace): string {
  if ('expression' in trace) return templateInBrief(trace.expression);
  return `${JSON.stringify(trace.left)} ${operatorInWords(trace.op)} ${isUnary(trace.op) ? '' : JSON.stringify(trace.right)}`;
}

function Explanation({ details }: { details: Json }): ReactNode {
  if (!isObject(details) || !Array.isArray(details.comparisons))
    return <ValueView title="Details" value={details} />;
  const traces = details.comparisons as RuleTrace[];
  return <Lines title="Comparisons" lines={traces.map((trace) => [String(trace.result), inWords(trace)])} />;
}

function tokensInWords({ calls, promptTokens, completionTokens }: NonNullable<Step['tokenUse']>): string {
  return `${grouped(promptTokens)} in, ${grouped(completionTokens)} out, in ${calls} ${calls === 1 ? 'call' : 'calls'}`;
}

/** They bear on the output, so they stand above it, and not only in the log at the end. */
function Warnings({ logs }: Pick<Step, 'logs'>): ReactNode {
  const messages = new Set(logs.filter(({ level }) => level === 'WARN').map(({ message }) => message));
  if (messages.size === 0) return null;
  return (
    <ul aria-label="Warnings" className="space-y-1 rounded-md border border-caution/40 bg-caution/8 p-2.5">
      {[...messages].slice(-MAX_WARNINGS).map((message) => (
        <li key={message} className="wrap-anywhere line-clamp-6">
          {message}
        </li>
      ))}
    </ul>
  );
}

function Found({ run, step }: { run: LiveRun; step: Step }): ReactNode {
  const { status, attempts, ports, error, details, logs, startedAt, wakeAt, finishedAt } = step;
  const facts = {
    Status: <StatusLabel status={status} />,
    Started: <Time at={startedAt} />,
    Took: finishedAt && durationBetween(startedAt, finishedAt),
    [error ? 'Next attempt' : 'Until']: status === 'WAITING' && wakeAt && <Time at={wakeAt} />,
    Tokens: step.tokenUse && tokensInWords(step.tokenUse),
    Attempts: attempts > 1 && attempts,
    'Left by': finishedAt && ports.filter((port) => port !== DEFAULT_PORT).join(', '),
  };
  return (
    <>
      <Facts facts={facts} />
      {error && (
        <section aria-label="Error" className="rounded-md border border-bad/40 bg-bad/8 p-2.5">
          <h3 className="font-medium font-mono text-bad text-small">{error.code}</h3>
          <p className="wrap-anywhere whitespace-pre-wrap">{error.message}</p>
        </section>
      )}
      {status === 'SUCCEEDED' && <Warnings logs={logs} />}
      {run.dataRemovedAt ? (
        <p className="text-muted">Retention has removed its input, request, output and log.</p>
      ) : (
        <>
          <ValueView title="Input" value={step.input} />
          <RequestView request={step.request} />
          {finishedAt && ports.length > 0 && <ValueView title="Output" value={step.output} />}
        </>
      )}
      {!run.filesRemovedAt && <FileList files={step.files} />}
      {details && <Explanation details={details} />}
      {logs.length > 0 && (
        <Lines title="Log" lines={logs.map(({ level, message }) => [level.toLowerCase(), message])} />
      )}
    </>
  );
}

export function StepDetails({ run, node, path }: { run: LiveRun; node: string; path: number[] }): ReactNode {
  const runId = run.id;
  const query = useQuery({
    queryKey: ['step', runId, node, path],
    queryFn: async () => (await request(STEP, { runId, node, path })).run?.step ?? null,
    // A finished step never changes, so the run's updates need not fetch it again.
    staleTime: ({ state }) => (state.data?.finishedAt ? 'static' : 0),
  });
  return (
    <Loaded query={query}>
      {(step) =>
        step ? <Found run={run} step={step} /> : <p className="text-muted">It has no step at this index.</p>
      }
    </Loaded>
  );
}
