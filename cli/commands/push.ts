import { callApi, type Server } from '../api-client';
import { printJson, readJson } from '../io';

const PUSH =
  'mutation ($file: JSON!) { pushProcess(file: $file) { id webhookUrl publishedVersion { number } } }';

interface Pushed {
  pushProcess: { id: string; webhookUrl: string | null; publishedVersion: { number: number } };
}

export async function push(path: string, server: Server): Promise<void> {
  const { pushProcess } = await callApi<Pushed>(server, PUSH, { file: await readJson(path) });
  const { id, publishedVersion, webhookUrl } = pushProcess;
  printJson({ id, version: publishedVersion.number, webhookUrl });
}
