'use client';

import { useMutation } from '@tanstack/react-query';
import type { ResultOf } from 'gql.tada';
import { CircleCheckIcon } from 'lucide-react';
import { useParams } from 'next/navigation';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { graphql, request, useRequest } from '@/app/_api/graphql';
import { Button, SubmitButton } from '@/app/_ui/button';
import { SpecField } from '@/app/_ui/spec-field';
import { Empty, Loaded } from '@/app/_ui/states';
import type { FormField } from '@/model/form-fields';
import { type DisplacedAnswer, displacedAnswers } from './displaced-answers';
import { specOf } from './field-spec';
import { type FormRefusal, newSubmissionKey, sendForm } from './send-form';

const FORM = graphql('query Form($id: ID!) { form(processId: $id) { title description fields revision } }');
type HostedForm = NonNullable<ResultOf<typeof FORM>['form']>;

function Confirmation({ text, onAgain }: { text: string; onAgain(): void }): ReactNode {
  return (
    <div className="flex flex-col items-start gap-4">
      <p role="status" className="flex gap-2">
        <CircleCheckIcon size={16} className="mt-0.5 shrink-0 text-good" />
        <span className="wrap-anywhere whitespace-pre-wrap">{text}</span>
      </p>
      <Button onClick={onAgain}>Send another</Button>
    </div>
  );
}

function ChangeNotice({ displaced }: { displaced: DisplacedAnswer[] }): ReactNode {
  return (
    <div role="alert" className="space-y-2 rounded-md bg-caution/10 p-3">
      <p>
        This form was changed while you had it open, so nothing was sent. Check your answers, and send it
        again.
      </p>
      {displaced.length > 0 && (
        <>
          <p>These answers no longer have their place. Enter them again where they belong:</p>
          <dl className="space-y-1">
            {[...displaced.entries()].map(([index, { label, text }]) => (
              <div key={index} className="wrap-anywhere">
                <dt className="font-medium">{label}</dt>
                <dd className="whitespace-pre-wrap">{text}</dd>
              </div>
            ))}
          </dl>
        </>
      )}
    </div>
  );
}

/** Its fields change only when a submission finds them outdated, and never under the visitor's hands. */
function Questions({ processId, opened }: { processId: string; opened: HostedForm }): ReactNode {
  const form = useRef<HTMLFormElement>(null);
  const [shown, setShown] = useState(opened);
  const [displaced, setDisplaced] = useState<DisplacedAnswer[]>();
  const [key, setKey] = useState(newSubmissionKey);
  const { description, revision } = shown;
  const fields = shown.fields as FormField[];

  async function catchUp(): Promise<void> {
    // Without an answer the refusal is shown, and the next try asks again.
    const now = (await request(FORM, { id: processId }).catch(() => undefined))?.form;
    if (!now) return;
    const filled = new FormData(form.current ?? undefined);
    setDisplaced([...(displaced ?? []), ...displacedAnswers(fields, now.fields as FormField[], filled)]);
    setShown(now);
    reset();
  }
  const { mutate, reset, data, error, isPending } = useMutation<string, FormRefusal, FormData>({
    mutationFn: (filled) => sendForm(processId, revision, key, filled),
    onSuccess: () => setDisplaced(undefined),
    onError: ({ isOutdated }) => isOutdated && catchUp(),
    onSettled: (_data, refusal) => (!refusal || refusal.received) && setKey(newSubmissionKey()),
  });
  useEffect(() => {
    if (error) form.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus();
  }, [error]);

  if (data !== undefined) return <Confirmation text={data} onAgain={reset} />;
  const isShownByField = fields.some(({ name }) => error?.fields.has(name));
  return (
    <form
      ref={form}
      method="post"
      className="flex flex-col gap-4"
      onSubmit={(event) => {
        event.preventDefault();
        mutate(new FormData(event.currentTarget));
      }}
    >
      {description && <p className="wrap-anywhere whitespace-pre-wrap text-muted">{description}</p>}
      {fields.map((field) => (
        <SpecField
          key={`${field.name} ${field.type}`}
          spec={specOf(field)}
          error={error?.fields.get(field.name)}
        />
      ))}
      {displaced && <ChangeNotice displaced={displaced} />}
      {error && !isShownByField && (
        <p role="alert" className="wrap-anywhere whitespace-pre-wrap text-bad">
          {error.message}
        </p>
      )}
      <SubmitButton disabled={isPending}>{isPending ? 'Sending…' : 'Send'}</SubmitButton>
    </form>
  );
}

export function FormView(): ReactNode {
  const { id } = useParams<{ id: string }>();
  const query = useRequest(['form', id], FORM, { id }, { staleTime: 'static' });
  return (
    <Loaded query={query}>
      {({ form }) =>
        form ? (
          <>
            <h1 className="wrap-anywhere mb-3 font-semibold text-title">{form.title}</h1>
            <Questions processId={id} opened={form} />
          </>
        ) : (
          <Empty title="There is no form at this address">Ask whoever gave you the link for a new one.</Empty>
        )
      }
    </Loaded>
  );
}
