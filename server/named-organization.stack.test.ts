import { expect, test } from 'vitest';
import { apiClient } from '@/testing/api-client';
import { browserSession } from '@/testing/browser-session';
import { single } from '@/testing/graph';
import { ACCEPT_INVITATION, invite, REMOVE_MEMBER, VIEWER } from '@/testing/people';
import { startStack } from '@/testing/stack';

const stack = await startStack();

const SWITCH = 'mutation ($id: ID!) { switchOrganization(id: $id) { accessToken } }';
const UPDATE = 'mutation ($input: UpdateOrganizationInput!) { updateOrganization(input: $input) { id } }';
const nameOf = async (client) =>
  (await client.graphql('{ viewer { organization { name } } }')).viewer.organization.name;
const get = ({ credentials }, route) => fetch(`${stack.url}/api/v1/${route}`, { headers: credentials });

/** A browser that signed in to Acme as an admin, and has joined Beta with this access. */
async function inBoth(access = { admin: true }) {
  const acme = await stack.newOrganization({ name: 'Acme' });
  const beta = await stack.newOrganization({ name: 'Beta' });
  const person = await acme.newMember({ admin: true });
  const { email } = person;
  await person.graphql(ACCEPT_INVITATION, { token: await invite(beta, { email, ...access }) });
  const tab = await browserSession(stack, email);
  const switchToBeta = () => tab(acme.organizationId).graphql(SWITCH, { id: beta.organizationId });
  return {
    acme,
    beta,
    person,
    switchToBeta,
    inAcme: tab(acme.organizationId),
    inBeta: tab(beta.organizationId),
    tab,
  };
}

test('after a switch, a tab that names Acme changes, uploads to and downloads from Acme', async () => {
  const { acme, beta, inAcme, tab, switchToBeta } = await inBoth();
  await switchToBeta();
  await inAcme.graphql(UPDATE, { input: { name: 'Acme Ltd' } });
  expect(await Promise.all([acme, beta, tab()].map(nameOf))).toEqual(['Acme Ltd', 'Beta', 'Beta']);

  const upload = { method: 'POST', headers: inAcme.credentials, body: 'prices' };
  const { id } = await (await fetch(`${stack.url}/api/v1/storage?name=a.txt`, upload)).json();
  const query = `?organization=${acme.organizationId}`;
  expect((await get(beta, `storage/${id}`)).status).toBe(404);
  expect(await (await get(tab(), `storage/${id}${query}`)).text()).toBe('prices');
  expect(await (await get(tab(), `audit.csv${query}`)).text()).toContain('Acme Ltd');
  expect((await get(tab(), `items.csv${query}`)).status).toBe(200);
});

test("after a switch, a subscription goes on, and an approval's link knows its approver", async () => {
  const { acme, inAcme, tab, person, switchToBeta } = await inBoth();
  const id = await acme.start(
    await acme.push(single('approval', { message: 'Go?', approvers: [person.email] })),
  );
  await acme.reaches(id, 'WAITING');
  const events = inAcme.subscribe('subscription ($id: ID!) { runChanged(id: $id) { status } }', { id });
  await events.next();
  await switchToBeta();

  const [{ url }] = (await acme.graphql('{ approvals { nodes { url } } }')).approvals.nodes;
  await tab().graphql(
    'mutation ($token: String!) { answerLinkedApproval(token: $token, answer: { approve: true }) { status } }',
    { token: url.split('/').at(-1) },
  );
  expect((await Array.fromAsync(events)).at(-1)).toEqual({ data: { runChanged: { status: 'SUCCEEDED' } } });
  expect((await acme.run(id)).output.by).toBe(person.email);
});

test('tags and a required second factor are those of the organization that is named', async () => {
  const { beta, inAcme, inBeta } = await inBoth({ tags: ['process:read'] });
  expect(await inBeta.countRuns()).toBe(0);
  expect(await inBeta.refusal(UPDATE, { input: { name: 'Mine' } })).toBe('FORBIDDEN');
  await beta.graphql(UPDATE, { input: { requiresTwoFactor: true } });
  await expect(inBeta.countRuns()).rejects.toThrow('requires two-factor');
  expect(await inAcme.countRuns()).toBe(0);
});

test("an organization that is not the caller's is refused, and never replaced by one that is", async () => {
  const { acme, beta, person, tab } = await inBoth();
  for (const id of [(await stack.newOrganization()).organizationId, 'nonsense'])
    await expect(tab(id).graphql(VIEWER)).rejects.toMatchObject({
      code: 'FORBIDDEN',
      message: 'You are not a member of this organization.',
    });
  for (const { key } of [acme, person]) {
    const naming = (id) => apiClient(stack.url, key, { 'x-millrace-organization': id });
    expect(await nameOf(naming(acme.organizationId.toUpperCase()))).toBe('Acme');
    expect(await naming(beta.organizationId).refusal(VIEWER)).toBe('FORBIDDEN');
  }
});

test('being removed closes the tabs and tokens of that organization, and no others', async () => {
  const { acme, person, inAcme, inBeta } = await inBoth();
  await acme.graphql(REMOVE_MEMBER, { id: person.id });
  expect(await inAcme.refusal(VIEWER)).toBe('FORBIDDEN');
  expect(await person.refusal(VIEWER)).toBe('UNAUTHENTICATED');
  expect(await nameOf(inBeta)).toBe('Beta');
});

test('the audit log shows a session that comes by a link once, and not a tab that stayed', async () => {
  const { acme, beta, inAcme, inBeta, switchToBeta } = await inBoth();
  const arrivalsIn = async (org) =>
    (await org.graphql('{ auditEvents(filter: { action: "sign_in.switched_here" }) { totalCount } }'))
      .auditEvents.totalCount;
  await Promise.all([inBeta, inBeta, inBeta].map(nameOf));
  expect(await arrivalsIn(beta)).toBe(1);
  await switchToBeta();
  await nameOf(inAcme);
  expect(await arrivalsIn(acme)).toBe(0);
});
