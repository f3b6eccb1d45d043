import { isObject, type Json } from '@/lib/json';
import { StepError } from '@/model/errors';
import type { FileHandle } from '@/model/run';

interface MailParts {
  body: Json | undefined;
  problems: readonly Json[];
}

/** The output of a mail trigger or of `email.parse`. */
export function asMail(value: Json): MailParts | undefined {
  return isObject(value) && 'message_id' in value && Array.isArray(value.problems)
    ? { body: value.body, problems: value.problems }
    : undefined;
}

/** A model would not know that the document is missing, and would answer from the rest. */
export function requireWholeMail({ body, problems }: MailParts, files: FileHandle[]): void {
  const isLost = (name: Json | undefined): boolean =>
    name === null ? !body && files.length === 0 : !files.some((file) => file.name === name);
  const lost = problems.filter(isObject).find(({ name }) => isLost(name));
  if (lost)
    throw new StepError(
      'BAD_INPUT',
      `${lost.message} To let the model read the mail without it, set "attachments".`,
    );
}
