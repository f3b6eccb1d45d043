import { readJson } from '@/formats/parse-json';
import type { JsonObject } from '@/lib/json';
import { EXACT_NUMBERS_HEADER } from '@/lib/long-number';
import { codeOf, messageOf, Refusal } from '@/model/errors';

export interface Server {
  url: string;
  key: string;
}

const TIMEOUT_MS = 60_000;

export async function callApi<Data>(
  { url, key }: Server,
  query: string,
  variables: JsonObject,
): Promise<Data> {
  const response = await fetch(`${url}/api/graphql`, {
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      [EXACT_NUMBERS_HEADER]: 'true',
      authorization: `Bearer ${key.trim()}`,
    },
    body: JSON.stringify({ query, variables }),
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((error: Error) => {
    const cause = codeOf(error.cause) ?? messageOf(error.cause ?? error);
    throw new Refusal(
      'UNAVAILABLE',
      `Millrace is not answering at ${url} (${cause}); start it, or correct --url.`,
    );
  });
  const result =
    (await response
      .text()
      .then(readJson<{ data?: Data; errors?: { message: string }[] }>)
      .catch(() => null)) ?? {};
  const [error] = result.errors ?? [];
  if (error) throw new Error(error.message);
  if (!result.data)
    throw new Refusal(
      'UNAVAILABLE',
      `${url} answered ${response.status}, and not as Millrace would; check --url.`,
    );
  return result.data;
}
