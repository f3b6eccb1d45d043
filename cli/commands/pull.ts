import { Refusal } from '@/model/errors';
import type { Json } from '@/model/json';
import { callApi, type Server } from '../api-client';
import { printJson } from '../io';

const PULL = 'query ($name: String!) { processByName(name: $name) { draft publishedVersion { file } } }';

interface Pulled {
  processByName: { draft: Json; publishedVersion: { file: Json } | null } | null;
}

export async function pull(name: string, server: Server): Promise<void> {
  const { processByName: found } = await callApi<Pulled>(server, PULL, { name });
  if (!found) throw new Refusal('NOT_FOUND', `There is no process called "${name}".`);
  // Always indented, since it is meant to be kept in version control.
  printJson(found.publishedVersion?.file ?? found.draft, true);
}
