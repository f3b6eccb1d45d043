import type { JsonObject } from '@/lib/json';
import { Refusal } from '@/model/errors';
import { callApi, type Server } from '../kit/api-client';
import { printJson } from '../kit/io';

const PULL = 'query ($name: String!) { processByName(name: $name) { name draft publishedVersion { file } } }';

interface Pulled {
  processByName: { name: string; draft: JsonObject; publishedVersion: { file: JsonObject } | null } | null;
}

export async function pull(name: string, server: Server): Promise<void> {
  const { processByName: found } = await callApi<Pulled>(server, PULL, { name });
  if (!found) throw new Refusal('NOT_FOUND', `There is no process called "${name}".`);
  // A version has the name that it was published under, which by now may lead a push to another process.
  const file = { ...(found.publishedVersion?.file ?? found.draft), name: found.name };
  // Always indented, since it is meant to be kept in version control.
  printJson(file, true);
}
