import { describe, type Json, type JsonObject } from '@/lib/json';
import { type Api, single } from './api';
import { ifMissing, type Purpose } from './routes';

type Named = { taskId: string; documentId?: string };

/** A 404 means either that the release has no tasks or that there is no such task. Listing them tells which. */
export async function askOfTask(
  api: Api,
  purpose: Purpose,
  { taskId, documentId }: Named,
  signal: AbortSignal,
  body?: JsonObject,
): Promise<JsonObject> {
  const values = { taskId, documentId: documentId ?? '' };
  const answer: Json | undefined = await api
    .json(purpose, { values, signal, ...(body && { body }) })
    .catch(ifMissing);
  if (answer !== undefined) return single(answer);
  await api.json('tasks', { signal });
  const document = documentId === undefined ? '' : ` with a document ${describe(documentId)}`;
  throw new Error(`The reader has no task ${describe(taskId)}${document}.`);
}
