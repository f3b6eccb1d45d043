import type { Browser, Page, Request } from 'playwright-core';
import { messageOf, StepError } from '@/model/errors';
import type { Endpoint, Network } from '@/model/network';
import { watchRequests } from './settling';

export const WINDOW = { width: 1280, height: 800 };

const MAX_FAILURES = 20;

export interface TabSettings {
  network: Network;
  timeoutMs: number;
  warn(message: string): void;
}

export interface Tab {
  page: Page;
  navigate(url: URL): Promise<void>;
  /** Waits until the page has stopped fetching its content. */
  settle(): Promise<void>;
  /** Runs an action, and says in plain words why it failed, or that it led to a page that could not be loaded. */
  attempt<Result>(action: () => Promise<Result>): Promise<Result>;
}

function keyOf(url: URL): string {
  return `${url.hostname.replace(/^\[|\]$/g, '')}:${url.port || (url.protocol === 'https:' ? 443 : 80)}`;
}

function withoutQuery(address: string): string {
  return address.replace(/[?#].*/s, '');
}

export function isTimeout(error: unknown): boolean {
  return error instanceof Error && error.name === 'TimeoutError';
}

function inPlainWords(error: unknown, page: Page, timeoutMs: number): StepError {
  if (error instanceof StepError) return error;
  const [first = '', ...trail] = messageOf(error).split('\n');
  if (!isTimeout(error))
    return new StepError('BROWSER', `${first.replace(/^\w+\.\w+: (Error: )?/, '').replace(/\.$/, '')}.`, {
      retryable: /crash|closed/i.test(first),
    });
  const cause = /intercepts pointer events|is not (enabled|editable|stable)|did not find some options/.exec(
    trail.join(),
  )?.[0];
  const reason = cause?.startsWith('inter')
    ? 'Something else covers it.'
    : cause && (cause.startsWith('did') ? 'It has no such option.' : `It ${cause}.`);
  const message = `Gave up after ${timeoutMs / 1000} s on ${withoutQuery(page.url())}. ${reason ?? ''}`;
  return new StepError('BROWSER_TIMEOUT', message.trim(), { retryable: true });
}

/** A page in a context of its own, with no cookies or cache, whose every connection passes the guard. */
export async function inFreshTab<Result>(
  browser: Browser,
  { network, timeoutMs, warn }: TabSettings,
  work: (tab: Tab) => Promise<Result>,
): Promise<Result> {
  const dialFailures = new Map<string, unknown>();
  const noteFailure = ({ host, port }: Endpoint, error: unknown): void => {
    const key = `${host}:${port}`;
    if (!dialFailures.has(key) && dialFailures.size < MAX_FAILURES) warn(messageOf(error));
    if (dialFailures.size < MAX_FAILURES * 50) dialFailures.set(key, error);
  };
  using proxy = await network.proxy(noteFailure);
  await using context = await browser.newContext({
    // Chromium would otherwise dial loopback and link-local addresses by itself.
    proxy: { server: proxy.url, bypass: '<-loopback>' },
    viewport: WINDOW,
    acceptDownloads: false,
  });
  context.setDefaultTimeout(timeoutMs);
  const page = await context.newPage();
  // Whoever clicks "Delete" in a process means to answer "Are you sure?" too.
  page.on('dialog', (dialog) => void dialog.accept().catch(() => {}));
  let unloaded: Request | undefined;
  page.on('requestfailed', (request) => {
    const isGivenUp = request.failure()?.errorText === 'net::ERR_ABORTED';
    if (!isGivenUp && request.isNavigationRequest() && request.frame() === page.mainFrame())
      unloaded = request;
  });

  function checkLoaded(): void {
    if (!unloaded) return;
    const fault = unloaded.failure()?.errorText ?? '';
    throw (
      dialFailures.get(keyOf(new URL(unloaded.url()))) ??
      new StepError('NETWORK', `Could not open ${withoutQuery(unloaded.url())}: ${fault}.`, {
        retryable: !/CERT|UNSAFE/.test(fault),
      })
    );
  }

  async function attempt<Value>(action: () => Promise<Value>): Promise<Value> {
    try {
      const value = await action();
      checkLoaded();
      return value;
    } catch (error) {
      checkLoaded();
      throw inPlainWords(error, page, timeoutMs);
    }
  }

  async function navigate(url: URL): Promise<void> {
    const status = (await page.goto(url.href))?.status() ?? 200;
    if (status < 400) return;
    throw new StepError(`HTTP_${status}`, `${withoutQuery(page.url())} answered ${status}.`, {
      retryable: status >= 500 || status === 429,
    });
  }

  return await work({ page, navigate, attempt, settle: watchRequests(page, timeoutMs, warn) });
}
