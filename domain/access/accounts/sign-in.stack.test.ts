import { decodeJwt, SignJWT, UnsecuredJWT } from 'jose';
import { generate } from 'otplib';
import { beforeEach, describe, expect, test } from 'vitest';
import { users } from '@/db/schema/identity';
import { attempts, backupCodes } from '@/db/schema/sign-in';
import { system } from '@/db/system';
import { readTrustedProxies } from '@/runtime/settings/web';
import { apiClient } from '@/testing/api-client';
import { newAddress, PASSWORD, SIGN_IN, signIn, tokenOf, VIEWER } from '@/testing/people';
import { startStack } from '@/testing/stack';
import { signingKeyOf } from './access-tokens';
import { resetAccount } from './password-changes';
import { countAttempt } from './throttle';

const stack = await startStack({
  worker: false,
  web: { trustedProxies: readTrustedProxies({ MILLRACE_TRUSTED_PROXIES: '127.0.0.1' }) },
});
const { db } = stack.platform;
const org = await stack.newOrganization();
const visitor = apiClient(stack.url);

const REFRESH =
  'mutation ($refreshToken: String!) { refreshTokens(refreshToken: $refreshToken) { accessToken refreshToken } }';
const RESET = 'mutation ($token: String!) { resetPassword(token: $token, newPassword: "a new password") }';
const attempt = async (input) =>
  (await visitor.send(SIGN_IN, { input: { password: PASSWORD, ...input } })).errors?.[0];
const timePasses = () => system(db, (queries) => queries.update(attempts).set({ endsAt: new Date(0) }));

/** In one request, as aliases. Gives the messages. */
async function guessMany(count, input) {
  const aliases = Array.from(
    { length: count },
    (_, index) => `try${index}: signIn(input: $input) { accessToken }`,
  );
  // A request ends at its first failure, so these are sent at once as well.
  const send = () => visitor.send(`mutation ($input: SignInInput!) { ${aliases.join(' ')} }`, { input });
  return (await Promise.all(aliases.map(send)))
    .flatMap(({ errors }) => errors.map(({ message }) => message))
    .sort();
}

beforeEach(timePasses);

describe('tokens', () => {
  test('a refresh token works once, and a second use ends the session', async () => {
    const member = await org.newMember();
    const next = (await visitor.graphql(REFRESH, { refreshToken: member.refreshToken })).refreshTokens;
    const renewed = apiClient(stack.url, next.accessToken);
    expect((await renewed.graphql(VIEWER)).viewer.userId).toBe(member.id);

    await expect(visitor.graphql(REFRESH, { refreshToken: member.refreshToken })).rejects.toThrow(
      'was used before',
    );
    expect(await renewed.refusal(VIEWER)).toBe('UNAUTHENTICATED');
    expect(await visitor.refusal(REFRESH, next)).toBe('UNAUTHENTICATED');
  });

  test('an access token lasts 15 minutes, and only as we signed it', async () => {
    const claims = decodeJwt((await org.newMember()).key);
    expect(claims.exp - claims.iat).toBe(900);
    const sign = (changes, secret) =>
      new SignJWT({ ...claims, ...changes }).setProtectedHeader({ alg: 'HS256' }).sign(signingKeyOf(secret));
    const use = async (token) => apiClient(stack.url, await token).graphql(VIEWER);

    await expect(use(sign({}, stack.env.MILLRACE_SECRET))).resolves.toBeDefined();
    await expect(use(sign({ exp: claims.iat - 1 }, stack.env.MILLRACE_SECRET))).rejects.toThrow(
      'has expired',
    );
    await expect(use(sign({}, 'another secret'))).rejects.toThrow('is not valid');
    await expect(use(new UnsecuredJWT(claims).encode())).rejects.toThrow('is not valid');
  });

  test('a session is listed, and ends at once when another revokes it', async () => {
    const first = await org.newMember();
    const second = await signIn(stack.url, { email: first.email.toUpperCase() });
    const { nodes } = (await second.graphql('{ sessions { nodes { id isCurrent kind address } } }')).sessions;
    expect(nodes).toMatchObject([
      { isCurrent: true, kind: 'API', address: '127.0.0.1' },
      { isCurrent: false },
    ]);
    await second.graphql('mutation ($id: ID!) { revokeSession(id: $id) { id } }', nodes[1]);
    expect(await first.refusal(VIEWER)).toBe('UNAUTHENTICATED');
    await second.graphql('mutation { signOut { id } }');
    expect(await visitor.refusal(REFRESH, { refreshToken: second.refreshToken })).toBe('UNAUTHENTICATED');
  });
});

describe('throttling', () => {
  test('ten wrong passwords close an address for a while, whether or not it has an account', async () => {
    const { email } = await org.newMember();
    const known = await guessMany(12, { email, password: 'wrong' });
    expect(known).toEqual([
      ...Array(10).fill(expect.stringContaining('is wrong')),
      ...Array(2).fill(expect.stringContaining('too many')),
    ]);
    expect(await guessMany(12, { email: newAddress(), password: 'wrong' })).toEqual(known);

    expect((await attempt({ email })).extensions).toMatchObject({
      code: 'RATE_LIMITED',
      retryAfterSeconds: expect.any(Number),
    });
    await timePasses();
    expect(await attempt({ email })).toBeUndefined();
  });

  test("a client's network is closed after a hundred, and its neighbours are not", async () => {
    for (let count = 0; count < 100; count++)
      await countAttempt(db, [['password from address', '8193:3512:0:1']]);
    async function codeFrom(address) {
      const client = apiClient(stack.url);
      client.credentials['x-forwarded-for'] = address;
      return client.refusal(SIGN_IN, { input: { email: org.email, password: PASSWORD } });
    }
    expect(await codeFrom('2001:db8:0:1::7')).toBe('RATE_LIMITED');
    expect(await codeFrom('2001:db8:0:2::7')).toBeUndefined();
  });
});

describe('passwords', () => {
  const CHANGE =
    'mutation ($password: String!) { changePassword(password: $password, newPassword: "a new password") }';

  test('a change asks for the old one, ends the other sessions and voids a reset link', async () => {
    const member = await org.newMember();
    const { email } = member;
    const elsewhere = await signIn(stack.url, { email });
    const { resetUrl } = await resetAccount(db, { email });
    await expect(member.graphql(CHANGE, { password: 'wrong' })).rejects.toMatchObject({ field: 'password' });
    await member.graphql(CHANGE, { password: PASSWORD });

    expect([await member.refusal(VIEWER), await elsewhere.refusal(VIEWER)]).toEqual([
      undefined,
      'UNAUTHENTICATED',
    ]);
    expect(await visitor.refusal(RESET, { token: tokenOf(resetUrl) })).toBe('NOT_FOUND');
    expect(await attempt({ email })).toBeDefined();
    expect(await attempt({ email, password: 'a new password' })).toBeUndefined();
  });

  test('without a mail server, a visitor is told whom to ask', async () => {
    await expect(
      visitor.graphql('mutation { requestPasswordReset(email: "a@example.com") }'),
    ).rejects.toThrow('millrace user reset');
  });
});

describe('two-factor authentication', () => {
  const withPassword = (call) =>
    `mutation ($password: String! = "${PASSWORD}") { ${call.replace('()', '(password: $password)')} }`;
  const ENABLE = 'mutation ($code: String!) { enableTwoFactor(code: $code) }';

  async function enrol(member) {
    const { secret, uri } = (await member.graphql(withPassword('beginTwoFactor() { secret uri }')))
      .beginTwoFactor;
    const epoch = Math.floor(Date.now() / 1000);
    const [used, next] = [await generate({ secret, epoch }), await generate({ secret, epoch: epoch + 30 })];
    const codes = (await member.graphql(ENABLE, { code: used })).enableTwoFactor;
    return { ...member, secret, uri, used, next, codes };
  }

  test('a code is asked for after the password, and works once', async () => {
    const { email, used, next, secret, uri, codes } = await enrol(await org.newMember());
    expect(uri).toMatch(new RegExp(`^otpauth://totp/Millrace:.*secret=${secret}`));
    expect((await attempt({ email })).extensions.field).toBe('code');
    expect((await attempt({ email, password: 'wrong', code: next })).extensions.field).toBeUndefined();
    expect((await attempt({ email, code: used })).message).toMatch(/has been used/);

    const typed = `${next.slice(0, 3)} ${next.slice(3)}`;
    const atOnce = await Promise.all([attempt({ email, code: typed }), attempt({ email, code: typed })]);
    expect(atOnce.filter((error) => !error)).toHaveLength(1);

    const stored = JSON.stringify(
      await system(db, async (queries) => [
        await queries.select().from(users),
        await queries.select().from(backupCodes),
      ]),
    );
    for (const hidden of [secret, codes[0], codes[0].replaceAll('-', '')])
      expect(stored).not.toContain(hidden);
  });

  test('a backup code works once, and new ones void the old', async () => {
    const member = await enrol(await org.newMember());
    const { email, codes } = member;
    expect(await attempt({ email, code: codes[0].toUpperCase() })).toBeUndefined();
    expect(await attempt({ email, code: codes[0] })).toBeDefined();
    expect((await member.graphql('{ twoFactor { isOn backupCodesLeft } }')).twoFactor).toEqual({
      isOn: true,
      backupCodesLeft: 9,
    });

    const fresh = (await member.graphql(withPassword('regenerateBackupCodes()'))).regenerateBackupCodes;
    expect(await attempt({ email, code: codes[1] })).toBeDefined();
    expect(await attempt({ email, code: fresh[1] })).toBeUndefined();
  });

  test('guessing codes is throttled, and a new password neither lifts that nor skips the code', async () => {
    const { email, codes } = await enrol(await org.newMember());
    for (let count = 0; count < 10; count++)
      expect((await attempt({ email, code: 'wrong' })).extensions.field).toBe('code');
    await visitor.graphql(RESET, { token: tokenOf((await resetAccount(db, { email })).resetUrl) });
    const password = 'a new password';
    expect((await attempt({ email, password })).extensions.field).toBe('code');
    expect((await attempt({ email, password, code: codes[0] })).extensions.code).toBe('RATE_LIMITED');

    await resetAccount(db, { email, twoFactor: true });
    expect(await attempt({ email, password })).toBeUndefined();
  });

  test('it cannot be replaced while it is on, and turning it off asks for the password', async () => {
    const member = await enrol(await org.newMember());
    expect(await member.refusal(withPassword('beginTwoFactor() { uri }'))).toBe('CONFLICT');
    expect(await member.refusal(ENABLE, { code: member.next })).toBe('CONFLICT');
    expect(await member.refusal(withPassword('disableTwoFactor()'), { password: 'wrong' })).toBe('BAD_INPUT');
    await member.graphql(withPassword('disableTwoFactor()'));
    expect(await attempt({ email: member.email })).toBeUndefined();
  });

  test('an organization that requires it is closed to a member until they have it', async () => {
    const strict = await stack.newOrganization();
    const REQUIRE = 'mutation { updateOrganization(input: { requiresTwoFactor: true }) { id } }';
    const admin = await strict.newMember({ admin: true });
    expect(await admin.refusal(REQUIRE)).toBe('CONFLICT');
    await strict.graphql(REQUIRE);

    expect((await admin.graphql(VIEWER)).viewer).toMatchObject({ owesTwoFactor: true, permissions: [] });
    for (const call of [
      '{ processes { totalCount } }',
      '{ apiKeys { totalCount } }',
      'mutation { createOrganization(name: "Mine") { id } }',
    ])
      await expect(admin.graphql(call)).rejects.toThrow('requires two-factor');
    const unproven = await signIn(stack.url, { email: admin.email });
    await enrol(admin);
    expect((await admin.graphql(VIEWER)).viewer.permissions).toContain('admin');
    expect(await unproven.refusal(VIEWER)).toBe('UNAUTHENTICATED');
  });
});
