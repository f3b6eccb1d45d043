'use client';

import { useMutation, useQuery } from '@tanstack/react-query';
import { CircleCheckIcon } from 'lucide-react';
import { useParams } from 'next/navigation';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { FormFields } from '@/app/_forms/form-fields';
import { Button } from '@/app/_ui/button';
import { Empty, Loaded } from '@/app/_ui/states';
import type { FormField } from '@/model/form-fields';
import { type FormRefusal, newSubmissionKey, sendForm } from './send-form';

const FORM = graphql('query Form($id: ID!) { form(processId: $id) { title description fields } }');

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

interface Props {
  processId: string;
  description: string | null;
  fields: FormField[];
}

function Questions({ processId, description, fields }: Props): ReactNode {
  const form = useRef<HTMLFormElement>(null);
  const [key, setKey] = useState(newSubmissionKey);
  const { mutate, reset, data, error, isPending } = useMutation<string, FormRefusal, FormData>({
    mutationFn: (filled) => sendForm(processId, key, filled),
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
      <FormFields fields={fields} errorOf={(name) => error?.fields.get(name)} />
      {error && !isShownByField && (
        <p role="alert" className="wrap-anywhere whitespace-pre-wrap text-bad">
          {error.message}
        </p>
      )}
      <Button type="submit" look="primary" disabled={isPending}>
        {isPending ? 'Sending…' : 'Send'}
      </Button>
    </form>
  );
}

export function FormView(): ReactNode {
  const { id } = useParams<{ id: string }>();
  const query = useQuery({ queryKey: ['form', id], queryFn: () => request(FORM, { id }) });
  return (
    <Loaded query={query}>
      {({ form }) =>
        form ? (
          <>
            <h1 className="wrap-anywhere mb-3 font-semibold text-title">{form.title}</h1>
            <Questions processId={id} description={form.description} fields={form.fields as FormField[]} />
          </>
        ) : (
          <Empty title="There is no form at this address">Ask whoever gave you the link for a new one.</Empty>
        )
      }
    </Loaded>
  );
}
