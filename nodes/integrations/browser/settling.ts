import { setTimeout } from 'node:timers/promises';
import type { Page, Request } from 'playwright-core';

const QUIET_MS = 250;
const POLL_MS = 25;
const BRINGS_CONTENT = new Set(['document', 'script', 'xhr', 'fetch']);

/**
 * Gives a function that waits until the page has stopped fetching its content. Playwright's "networkidle" is reached
 * once for each document, so it misses what a click fetches.
 */
export function watchRequests(
  page: Page,
  timeoutMs: number,
  warn: (message: string) => void,
): () => Promise<void> {
  const pending = new Set<Request>();
  let activeAt = 0;
  let isAlwaysBusy = false;
  const end = (request: Request): void => {
    if (pending.delete(request)) activeAt = performance.now();
  };
  page.on('request', (request) => {
    // The requests of a page that is left do not always report their end.
    if (request.isNavigationRequest() && request.frame() === page.mainFrame()) pending.clear();
    if (BRINGS_CONTENT.has(request.resourceType())) pending.add(request);
  });
  page.on('requestfinished', end);
  page.on('requestfailed', end);

  return async () => {
    const startedAt = performance.now();
    // What a click or a key sets off may not have begun yet.
    activeAt = startedAt;
    while (
      !isAlwaysBusy &&
      !page.isClosed() &&
      (pending.size > 0 || performance.now() - activeAt < QUIET_MS)
    ) {
      await setTimeout(POLL_MS);
      isAlwaysBusy = performance.now() - startedAt > timeoutMs;
      if (isAlwaysBusy)
        warn(`The page was still fetching after ${timeoutMs / 1000} s, so it was read as it stood.`);
    }
  };
}
