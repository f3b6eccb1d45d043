import { setTimeout } from 'node:timers/promises';
import type { Locator, Page } from 'playwright-core';
import { cleanFileName } from '@/lib/file-names';
import type { Json } from '@/lib/json';
import { StepError } from '@/model/errors';
import { grouped } from '@/model/limits';
import type { SendContext } from '@/model/node-runner';
import type { FileHandle } from '@/model/run';
import type { ActionOf, BrowserAction } from './actions';
import { extract } from './extract';
import { type Account, firstVisible, signIn, typeSecret } from './sign-in';
import { type Tab, WINDOW } from './tab';

const MAX_PICTURE = { width: 2 * WINDOW.width, height: 10_000 };
/** After a `wait`, the process has said itself when the page is ready. */
const LEAVES_PAGE_READY = new Set<BrowserAction['action']>(['wait', 'extract']);

/** What the actions of one step share. */
export interface Visit extends Pick<SendContext<unknown>, 'services' | 'signal' | 'markSent'> {
  tab: Tab;
  account: Account | undefined;
  data: Map<string, Json>;
  screenshots: FileHandle[];
}

function matchesOf(
  visit: Visit,
  { selector = ':root', frame }: { selector?: string | undefined; frame?: string | undefined },
): Locator {
  const { page } = visit.tab;
  const within = frame === undefined ? page : page.locator(frame).first().contentFrame();
  return within.locator(selector);
}

function accountOf({ account }: Visit): Account {
  if (!account) throw new StepError('CONNECTION', 'The node has no connection to sign in with.');
  return account;
}

/** The element to act on. If it never comes, nothing has been done to the site. */
async function targetOf(visit: Visit, action: ActionOf<'click' | 'type' | 'select'>): Promise<Locator> {
  const target = firstVisible(matchesOf(visit, action));
  await target.waitFor();
  visit.markSent();
  return target;
}

async function type(visit: Visit, action: ActionOf<'type'>): Promise<void> {
  const field = await targetOf(visit, action);
  if (action.secret) await typeSecret(field, accountOf(visit), action.secret);
  else await field.fill(action.text ?? '');
  if (action.submit) await field.press('Enter');
}

async function wholePage(page: Page): Promise<Buffer> {
  const { width, height } = await page.evaluate(() => {
    const { scrollWidth, scrollHeight } = document.scrollingElement ?? document.documentElement;
    return { width: scrollWidth, height: scrollHeight };
  });
  if (width > MAX_PICTURE.width || height > MAX_PICTURE.height)
    throw new StepError(
      'TOO_LARGE',
      `The page is ${grouped(width)} by ${grouped(height)} pixels, and the limit is ${grouped(MAX_PICTURE.width)} by ${grouped(MAX_PICTURE.height)}. Choose a part of it with a selector.`,
    );
  // It may grow meanwhile.
  return page.screenshot({ fullPage: true, clip: { x: 0, y: 0, ...MAX_PICTURE } });
}

async function screenshot(visit: Visit, action: ActionOf<'screenshot'>): Promise<void> {
  const { selector, frame, fullPage } = action;
  const { page } = visit.tab;
  const subject = (selector ?? frame) ? firstVisible(matchesOf(visit, action)) : page;
  const content = await (subject === page && fullPage ? wholePage(page) : subject.screenshot());
  const mediaType = 'image/png';
  const name = cleanFileName(action.name ?? 'screenshot', mediaType).replace(/(\.png)?$/i, '.png');
  visit.screenshots.push(await visit.services.files.write({ name, mediaType, content }));
}

export async function takeAction(
  visit: Visit,
  action: BrowserAction,
  previous: BrowserAction | undefined,
): Promise<unknown> {
  const { tab, signal } = visit;
  // A click or Enter may have begun to load another page.
  if (action.action !== 'navigate') await tab.page.waitForLoadState('domcontentloaded');
  switch (action.action) {
    case 'navigate':
      return tab.navigate(new URL(action.url));
    case 'signIn':
      return signIn(tab, accountOf(visit));
    case 'click':
      return (await targetOf(visit, action)).click();
    case 'type':
      return type(visit, action);
    case 'select':
      return (await targetOf(visit, action)).selectOption(action.option);
    case 'wait':
      if (action.seconds !== undefined) return setTimeout(action.seconds * 1000, undefined, { signal });
      return firstVisible(matchesOf(visit, action)).waitFor({ state: action.until });
    case 'extract':
      if (!previous || !LEAVES_PAGE_READY.has(previous.action)) await tab.settle();
      return visit.data.set(action.name, await extract(matchesOf(visit, action), action));
    case 'screenshot':
      return screenshot(visit, action);
  }
}
