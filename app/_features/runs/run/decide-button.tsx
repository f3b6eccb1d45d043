import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { graphql, useRequest } from '@/app/_api/graphql';
import { asProcessFile, nameOfNode } from '@/app/_features/graph/describe';
import { Button } from '@/app/_ui/button';
import { Dialog, DialogActions } from '@/app/_ui/dialog';
import { ErrorText } from '@/app/_ui/field';
import { DialogButton } from '@/app/_ui/open-dialog';
import { RequestView } from '@/app/_ui/request-view';
import { Loaded } from '@/app/_ui/states';
import { type StepRef, stepName } from '@/model/step';
import type { LiveRun } from './use-live-run';

type Decision = StepRef & { happened: boolean };

interface Props {
  run: LiveRun;
  retry(decisions: Decision[]): Promise<unknown>;
}

const REQUEST = graphql(`
  query StepRequest($runId: ID!, $node: String!, $path: [Int!]) {
    run(id: $runId) { step(node: $node, path: $path) { request } }
  }
`);

const CHOICES = [
  {
    happened: true,
    label: 'It happened, go on',
    hint: "Its output is lost, so the next step gets this one's input.",
  },
  { happened: false, label: 'Do it again', hint: 'If it did happen, it then happens twice.' },
];

function SentRequest(step: StepRef & { runId: string }): ReactNode {
  const query = useRequest(['step request', step], REQUEST, step);
  return <Loaded query={query}>{({ run }) => <RequestView request={run?.step?.request ?? null} />}</Loaded>;
}

function DecideDialog({ run, retry, onClose }: Props & { onClose(): void }): ReactNode {
  const file = asProcessFile(run.version.file);
  const [chosen, setChosen] = useState<ReadonlyMap<string, Decision>>(new Map());
  const { mutate, error, isPending } = useMutation({ mutationFn: retry, onSuccess: onClose });
  return (
    <Dialog title="Did it happen?" onClose={onClose}>
      <div className="space-y-3 whitespace-normal">
        <p className="text-muted">
          Look in the other system before you choose. A new run of version {run.version.number} then goes on
          from here.
        </p>
        {run.undecidedSteps.map(({ node, path }) => {
          const name = stepName({ node, path });
          return (
            <fieldset key={name} className="min-w-0 space-y-1.5">
              <legend className="wrap-anywhere font-medium">
                {nameOfNode(file, node)}
                {path.map((index) => ` [${index}]`)}
              </legend>
              <SentRequest runId={run.id} node={node} path={path} />
              {CHOICES.map(({ happened, label, hint }) => (
                <label key={label} className="flex gap-2 rounded-md border p-2.5 has-checked:border-accent">
                  <input
                    type="radio"
                    name={name}
                    checked={chosen.get(name)?.happened === happened}
                    onChange={() => setChosen(new Map(chosen).set(name, { node, path, happened }))}
                    className="mt-[3px] size-3.5 shrink-0 accent-accent"
                  />
                  <span>
                    {label} <span className="block text-muted text-small">{hint}</span>
                  </span>
                </label>
              ))}
            </fieldset>
          );
        })}
        <ErrorText>{error?.message}</ErrorText>
      </div>
      <DialogActions>
        <Button onClick={onClose}>Go back</Button>
        <Button
          look="primary"
          disabled={isPending || chosen.size < run.undecidedSteps.length}
          onClick={() => mutate([...chosen.values()])}
        >
          Retry
        </Button>
      </DialogActions>
    </Dialog>
  );
}

/** The retry of a run with steps whose outcome is unknown. */
export function DecideButton(props: Props): ReactNode {
  return (
    <DialogButton look="primary" dialog={(onClose) => <DecideDialog {...props} onClose={onClose} />}>
      Decide and retry
    </DialogButton>
  );
}
