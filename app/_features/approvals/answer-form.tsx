import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useRef } from 'react';
import { Button } from '@/app/_ui/button';
import { errorAbout, Field, FormError } from '@/app/_ui/field';
import { textOf } from '@/app/_ui/form';
import { SpecField } from '@/app/_ui/spec-field';
import type { Json } from '@/lib/json';
import type { FormField } from '@/model/form-fields';
import { specOf } from '../forms/field-spec';

export interface Answer {
  approve: boolean;
  comment: string;
  values: Json;
}

interface Props {
  question: { message: string; fields: Json };
  send(answer: Answer): Promise<unknown>;
}

// No field can have this name, so the comment never collides with one.
const COMMENT = '-comment';

/** It is never submitted by Enter, so that a decision is always a click on its own button. */
export function AnswerForm({ question, send }: Props): ReactNode {
  const fields = question.fields as FormField[];
  const form = useRef<HTMLFormElement>(null);
  const { mutate, error, isPending } = useMutation({
    mutationFn(approve: boolean) {
      const text = textOf(new FormData(form.current ?? undefined));
      return send({
        approve,
        comment: text(COMMENT),
        values: Object.fromEntries(fields.map(({ name }) => [name, text(name)])),
      });
    },
  });
  // A browser gives a half-typed number or date as empty, and checks that unasked only when a form is submitted.
  const answer = (approve: boolean): unknown => form.current?.reportValidity() && mutate(approve);
  return (
    <form ref={form} onSubmit={(event) => event.preventDefault()} className="flex flex-col gap-4">
      <p className="wrap-anywhere whitespace-pre-wrap">{question.message}</p>
      {fields.map((field) => (
        <SpecField key={field.name} spec={specOf(field)} error={errorAbout(error, field.name)} />
      ))}
      <Field label="Comment" name={COMMENT} maxLength={10_000} />
      <FormError error={error} />
      <div className="flex justify-end gap-2">
        <Button disabled={isPending} onClick={() => answer(false)}>
          Reject
        </Button>
        <Button look="primary" disabled={isPending} onClick={() => answer(true)}>
          Approve
        </Button>
      </div>
    </form>
  );
}
