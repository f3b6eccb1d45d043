import { createHash } from 'node:crypto';
import { eq } from 'drizzle-orm';
import { processes } from '@/db/schema/processes';
import { triggers } from '@/db/schema/triggers';
import { system } from '@/db/system';
import type { DbContext } from '@/domain/kit/context';
import { secondsOverLimit } from '@/domain/kit/rate-window';
import { isUuid } from '@/domain/kit/validate';
import type { NewFile } from '@/domain/resources/files/new-file';
import { readFormValues } from '@/formats/form-fields';
import type { JsonObject } from '@/lib/json';
import { Refusal } from '@/model/errors';
import type { FormField } from '@/model/form-fields';
import type { FileHandle } from '@/model/run';
import { formTrigger } from '@/nodes/core/triggers/form';
import type { ProcessContext } from '../processes/context';
import { PROCESS_COLUMNS, type Published, publishedOf } from '../processes/queries';
import { triggerConfig } from '../processes/trigger-config';
import type { Accepted } from '../runs/accept';
import { acceptWithFiles } from '../runs/arrivals';
import type { AutomationContext } from '../runs/context';

export interface HostedForm {
  version: Published;
  title: string;
  description?: string | undefined;
  fields: FormField[];
  confirmation: string;
  submissionsPerMinute: number;
}

export interface Submission {
  values: JsonObject;
  uploads: (NewFile & { field: string })[];
  /** The same each time that one visitor sends one filled-in page. */
  key: string | undefined;
  /** That of the form that was filled in, if the sender says. */
  revision: string | undefined;
}

/** A visitor belongs to no organization, so it is the process's id that says which one is meant. */
export async function findForm(context: ProcessContext, processId: string): Promise<HostedForm | null> {
  if (!isUuid(processId)) return null;
  const [process] = await system(context.db, (queries) =>
    queries.select(PROCESS_COLUMNS).from(processes).where(eq(processes.id, processId)),
  );
  if (!process?.publishedVersionId) return null;
  const version = await publishedOf(context, process);
  const config = triggerConfig(version.process, formTrigger);
  return config ? { ...config, version, title: config.title ?? version.process.file.name } : null;
}

/** Only the fields count, so that publishing a change to the rest of the process troubles no visitor. */
export function revisionOf({ fields }: HostedForm): string {
  return createHash('sha256').update(JSON.stringify(fields)).digest('hex').slice(0, 16);
}

export async function countSubmission(
  { db }: DbContext,
  { version, submissionsPerMinute }: HostedForm,
): Promise<void> {
  const window = {
    startedAt: triggers.windowStartedAt,
    count: triggers.submissionsInWindow,
    row: eq(triggers.processId, version.processId),
  };
  const retryAfterSeconds = await db.tenant(version.organizationId, (tx) =>
    secondsOverLimit(tx, window, submissionsPerMinute),
  );
  if (!retryAfterSeconds) return;
  const message = `This form is over its limit of ${submissionsPerMinute} submissions a minute; send it again in ${retryAfterSeconds} s.`;
  throw new Refusal('RATE_LIMITED', message, { retryAfterSeconds });
}

// What was sent is part of the key. Someone who never saw the confirmation may mend a value and send again,
// and must not be thanked for the old one.
function dedupeKeyOf({ key, values, uploads }: Submission): string | undefined {
  if (!key) return undefined;
  const hash = createHash('sha256').update(JSON.stringify([key, values]));
  for (const { field, handle, bytes } of uploads)
    hash.update(JSON.stringify([field, handle.name])).update(bytes);
  return hash.digest('hex');
}

export function submitForm(
  context: AutomationContext,
  form: HostedForm,
  submission: Submission,
): Promise<Accepted> {
  const { version, fields } = form;
  const { revision, uploads } = submission;
  if (revision && revision !== revisionOf(form))
    throw new Refusal('CONFLICT', 'This form has changed since it was opened, so nothing was sent.');
  const files = new Map<string, FileHandle[]>();
  for (const { field, handle } of uploads) files.set(field, [...(files.get(field) ?? []), handle]);
  const value = readFormValues(fields, submission.values, files);
  return acceptWithFiles(
    context,
    version,
    { type: 'form', isAwaited: true, value, dedupeKey: dedupeKeyOf(submission) },
    uploads,
  );
}
