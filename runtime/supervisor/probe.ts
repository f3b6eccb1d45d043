import { request } from 'node:http';
import { text } from 'node:stream/consumers';

const TIMEOUT_MS = 10_000;

/** A part's answer, or undefined if it gives none. Not by `fetch`, which would double the supervisor's memory. */
export function probe(url: string, json?: string): Promise<{ isOk: boolean; body: string } | undefined> {
  return new Promise((resolve) => {
    const giveUp = (): void => resolve(undefined);
    const method = json === undefined ? 'GET' : 'POST';
    request(url, { method, agent: false, signal: AbortSignal.timeout(TIMEOUT_MS) }, (response) =>
      text(response).then((body) => resolve({ isOk: response.statusCode === 200, body }), giveUp),
    )
      .on('error', giveUp)
      .end(json);
  });
}
