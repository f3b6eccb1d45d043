// What the access walk (server/access.stack.test.ts) needs to be told. It finds operations and routes by itself,
// and says which line to add here when it meets something new.

import { connectTo } from '../connections';
import { graph, single } from '../graph';
import { INVITE, newKey, signIn } from '../people';
import { furnishDashboards } from './dashboards';
import { furnishDatabases } from './databases';
import { furnishDevices } from './devices';
import { furnishFiles } from './files';
import { furnishPlaces } from './places';
import { furnishSchemas } from './schemas';
import { furnishTasks } from './tasks';

/** Stands in everything of the owner's that the walk must not get to read. */
export const MARKER = 'hush-marker';

/** Open to visitors on purpose. */
export const PUBLIC_OPERATIONS = [
  'acceptInvitation',
  'answerLinkedApproval',
  'completeSetup',
  'form',
  'linkedApproval',
  'linkedInvitation',
  'needsSetup',
  'refreshTokens',
  'requestPasswordReset',
  'resetPassword',
  'signIn',
];

export const PUBLIC_ROUTES = [
  '/api/v1/downloads/{downloads}',
  '/api/v1/processes/{processes}/form',
  '/approve/{approve}',
  '/forms/{forms}',
  '/healthz',
  '/readyz',
];

/** They end the calling person's own access, so people are not walked through them. */
export const SELF_ENDING = ['leaveOrganization', 'signOut'];

/** Mutations that someone who may only read can rightly make. */
export const OPEN_TO_READERS = ['createApiKey'];

/** Columns that a refused call may change. */
export const BOOKKEEPING = ['usage_count', 'last_used_at', 'last_seen_at'];

/**
 * Gives the owner one of everything, with the marker in it, and returns the arguments that lead to those things.
 *
 * An argument is looked up as `operation.argument`, then `Type.argument` (the input type that holds it, or the
 * type that the operation returns), then `argument`. A route's parameter is `/segment`, after the segment before it.
 */
export async function furnish(owner) {
  const file = {
    ...graph({ ask: ['approval', { message: `Ship ${MARKER}?` }] }, ['start > ask']),
    // Not in the name, which the walk sends, and others then rightly have a process of.
    description: MARKER,
  };
  await owner.push({ ...file, description: `Earlier ${MARKER}` });
  const process = await owner.push(file);
  const form = new FormData();
  form.set('note', MARKER);
  // Long enough to be stored as a large value.
  form.set('terms', 'Delivered at place. '.repeat(250));
  form.set('document', new File([MARKER], `${MARKER}.txt`));
  const runId = (await owner.post(process, form)).headers.get('x-run-id');
  await owner.reaches(runId, 'WAITING');

  const admin = await signIn(owner.url, { email: owner.email });
  const colleague = await owner.newMember({}, `colleague.${MARKER}@example.com`);
  const key = await newKey(admin, { name: `Key ${MARKER}` });
  const { inviteMember } = await admin.graphql(INVITE, { input: { email: `invited.${MARKER}@example.com` } });
  const { run, approvals, sessions } = await admin.graphql(
    'query ($runId: ID!) { run(id: $runId) { files { id } } approvals { nodes { id } } sessions { nodes { id } } }',
    { runId },
  );

  const nowhere = { url: `https://${MARKER}.example.com` };
  const connection = await connectTo(
    owner,
    nowhere,
    'http.bearer',
    { token: MARKER, testUrl: null },
    { skipTest: true },
  );
  const { addAllowedOrigin } = await admin.graphql(
    `mutation { addAllowedOrigin(origin: "${nowhere.url}") { id } }`,
  );

  const ofDevices = await furnishDevices(owner, MARKER);

  return {
    ...ofDevices,
    ...(await furnishTasks(owner, MARKER, ofDevices.deviceId)),
    ...(await furnishSchemas(owner, MARKER)),
    ...(await furnishPlaces(owner, MARKER)),
    'AllowedOrigin.id': addAllowedOrigin.id,
    'Connection.id': connection.id,
    'testConnection.id': connection.id,
    'beginConnectingAccount.id': connection.id,
    'finishConnectingAccount.state': 'not the state',
    'ApiKey.id': key.id,
    'Approval.id': approvals.nodes[0].id,
    'Invitation.id': inviteMember.invitation.id,
    'Member.id': colleague.id,
    'Process.id': process.id,
    'Run.id': runId,
    'Session.id': sessions.nodes[0].id,
    'RunFilter.ids': [runId],
    'switchOrganization.id': owner.organizationId,
    allowedProcessIds: [process.id],
    organizationId: owner.organizationId,
    processId: process.id,
    runId,

    ...(await furnishFiles(owner, MARKER)),
    '/files': run.files[0].id,
    '/processes': process.id,
    '/forms': process.id,
    '/approve': 'not-the-token',

    'choices.source': 'sql.tables',
    ...(await furnishDatabases(owner, MARKER)),
    ...(await furnishDashboards(owner, MARKER)),
    'processByName.name': file.name,
    'CreateConnectionInput.type': 'http.bearer',
    'CreateConnectionInput.fields': { token: 'a token', allowedHosts: ['example.com'] },
    'addAllowedOrigin.origin': 'https://example.com',
    'InviteMemberInput.email': 'newcomer@example.com',
    'rollBackProcess.version': 1,
    'saveDraft.revision': 2,
    'deleteProcess.id': process.id,
    'runs.text': 'hush',
    'item.epc': '3074257BF7194E4000001A85',
    code: '000000',
    email: owner.email,
    file: { ...single('log'), name: file.name },
    name: 'A name',
    newPassword: 'a new password',
    node: 'it',
    organizationName: 'A name',
    password: 'not the password',
    refreshToken: 'not the token',
    token: 'not the token',
  };
}
