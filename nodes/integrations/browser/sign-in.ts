import type { Locator } from 'playwright-core';
import type { OpenConnection } from '@/model/connection-type';
import { StepError } from '@/model/errors';
import { isAmongHosts } from '@/nodes/core/http/allowed-hosts';
import type { SignInFields } from './connection';
import { isTimeout, type Tab } from './tab';

const TEXT_FIELD = 'input:is([type=text], [type=email], [type=tel], :not([type]))';
const PASSWORD_FIELD = 'input[type=password]';

export type Account = Pick<OpenConnection<SignInFields>, 'fields' | 'sent'>;

export function firstVisible(matches: Locator): Locator {
  return matches.filter({ visible: true }).first();
}

/** Only on an allowed host, and a password only where it does not show. */
export async function typeSecret(
  field: Locator,
  { fields, sent }: Account,
  part: 'username' | 'password',
): Promise<void> {
  // A handle dies with its document, so the page that is checked is the page that is typed into.
  await using element = await field.elementHandle();
  const url = URL.parse((await element?.ownerFrame())?.url() ?? '');
  if (!element || !url || !isAmongHosts(url, fields.allowedHosts))
    throw new StepError(
      'CONNECTION',
      `The connection may be typed into ${fields.allowedHosts.join(', ')} only, and not into ${url?.origin ?? 'this page'}.`,
    );
  if (part === 'password' && (await element.getAttribute('type'))?.toLowerCase() !== 'password')
    throw new StepError('CONNECTION', 'A password is typed only into a password field, and this is none.');
  if (part === 'password') {
    const name = (await element.getAttribute('name')) ?? part;
    sent.push({ name, secret: fields.password, isPassword: true });
  }
  await element.fill(fields[part]);
}

async function awaitOr(work: Promise<unknown> | undefined, message: string): Promise<void> {
  await work?.catch((error: unknown) => {
    throw isTimeout(error) ? new StepError('CONNECTION', message) : error;
  });
}

export async function signIn({ page, navigate }: Tab, account: Account): Promise<void> {
  const { fields } = account;
  const { usernameSelector, passwordSelector = PASSWORD_FIELD, submitSelector, signedInSelector } = fields;
  const find = (selector: string): Locator => firstVisible(page.locator(selector));
  const submit = (field: Locator): Promise<void> =>
    submitSelector ? find(submitSelector).click() : field.press('Enter');
  await navigate(new URL(fields.signInUrl));

  await awaitOr(
    find(usernameSelector ?? TEXT_FIELD).waitFor(),
    'The sign-in page shows no field for the user name.',
  );
  // A search box often comes before the form.
  const besidePassword = find(`form:has(${PASSWORD_FIELD}) ${TEXT_FIELD}`);
  const username =
    !usernameSelector && (await besidePassword.isVisible())
      ? besidePassword
      : find(usernameSelector ?? TEXT_FIELD);
  await typeSecret(username, account, 'username');

  const password = find(passwordSelector);
  // Some sites ask for the password on a second page.
  if (!(await password.isVisible())) await submit(username);
  await awaitOr(password.waitFor(), 'The sign-in page shows no field for the password.');
  await typeSecret(password, account, 'password');
  const filled = await password.elementHandle();
  await submit(password);

  const refused = 'Signing in failed: the page still asks for the password.';
  if (signedInSelector) {
    await awaitOr(find(signedInSelector).waitFor(), `Signing in failed: ${signedInSelector} did not appear.`);
    return;
  }
  const gone = filled?.waitForElementState('hidden').catch((error: unknown) => {
    // Any other failure means that its page has been left.
    if (isTimeout(error)) throw error;
  });
  await awaitOr(gone, refused);
  await page.waitForLoadState();
  if (await password.isVisible()) throw new StepError('CONNECTION', refused);
}
