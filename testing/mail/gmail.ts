import { generateKeyPairSync } from 'node:crypto';
import { jwtVerify } from 'jose';
import { decodeWords } from 'postal-mime';
import { Answer, startFakeApi } from './fake-api';
import { compose, readBack } from './mails';
import { APP, addConnection, connectAccount, fakeOAuth } from './oauth';

const ROOT = '/gmail/v1/users/me';
const SERVICE_ACCOUNT = 'mailer@depot.iam.example.com';
const PAGE_SIZE = 5;

const failure = (status, reason, message) =>
  new Answer(status, { error: { code: status, message, errors: [{ reason }] } });
const notFound = () => failure(404, 'notFound', 'Requested entity was not found.');

let keyPair = null;
function serviceKeys() {
  keyPair ??= generateKeyPairSync('rsa', { modulusLength: 2048 });
  return keyPair;
}

/**
 * A fake of Gmail and of Google's sign-in, with one mailbox.
 *
 *     await using gmail = await startGmail();
 *     await gmail.connect(person, 'Orders');
 *     const { id, threadId } = await gmail.deliver({ subject: 'Order', attachments: [{ filename, content }] });
 *     gmail.sent; // each as `readBack` gives it, with `id` and `threadId`
 *
 * Switches: `throttle` (how many calls to turn down), `emptyPages`, `rotateTokens`, `tokenSeconds`, `replacesMessageIds`,
 * and those of `startFakeApi`. `expireCursors()` forgets the history.
 */
export async function startGmail({ address = 'orders@example.com', ...switches } = {}) {
  const mailbox = { address };
  const messages = [];
  const history = [];
  const sent = [];
  // Past what a double holds exactly.
  let historyId = 2n ** 60n;
  let oldestHistoryId = historyId;
  const oauth = fakeOAuth(switches, {
    isOffline: (asked) => asked.get('access_type') === 'offline' && asked.get('prompt') === 'consent',
  });

  function record(kind, { id, threadId, labelIds }) {
    historyId += 3n;
    const change = {
      message: { id, threadId, labelIds },
      ...(kind === 'labelsAdded' && { labelIds: ['INBOX'] }),
    };
    if (labelIds.includes('INBOX')) history.push({ id: String(historyId), [kind]: [change] });
  }

  /** A mail joins a thread only if it names one of its mails and has its subject. */
  async function store(raw, labelIds, receivedAt = Date.now()) {
    const read = await readBack(raw).catch(() => readBack(raw.subarray(0, raw.indexOf('\r\n\r\n'))));
    const topic = ({ subject }) => subject.replace(/^(re: *)+/i, '');
    const parent = messages.find(
      (each) =>
        read.headers['in-reply-to'] &&
        each.read.headers['message-id'] === read.headers['in-reply-to'] &&
        topic(each.read) === topic(read),
    );
    const id = crypto.randomUUID().replaceAll('-', '').slice(0, 16);
    return { id, threadId: parent?.threadId ?? id, labelIds, receivedAt, raw, read, size: raw.length };
  }

  function add(message) {
    messages.push(message);
    record('messagesAdded', message);
    return message;
  }

  function described({ id, threadId, labelIds, receivedAt, raw, read, size }, format) {
    const facts = { id, threadId, labelIds, internalDate: String(receivedAt), sizeEstimate: size };
    if (format === 'raw') return { ...facts, raw: raw.toString('base64url') };
    return {
      ...facts,
      payload: {
        headers: Object.entries(read.headers).map(([name, value]) => ({ name, value: decodeWords(value) })),
      },
    };
  }

  function page(name, items, query) {
    if (switches.emptyPages && !query.has('pageToken') && !query.get('q')?.startsWith('rfc822'))
      return { nextPageToken: 'from0' };
    const start = Number(query.get('pageToken')?.slice(4) ?? 0);
    const end = start + Math.min(PAGE_SIZE, Number(query.get('maxResults') ?? PAGE_SIZE));
    return {
      ...(start < items.length && { [name]: items.slice(start, end) }),
      ...(end < items.length && { nextPageToken: `from${end}` }),
    };
  }

  const guarded = (handle) => (call) => {
    const subject = oauth.check(call);
    if (switches.throttle-- > 0)
      throw failure(switches.throttle % 2 ? 403 : 429, 'userRateLimitExceeded', 'User rate limit exceeded.');
    return handle(call, subject ?? mailbox.address);
  };

  async function delegate(assertion) {
    const expected = {
      issuer: SERVICE_ACCOUNT,
      audience: 'https://oauth2.googleapis.com/token',
      algorithms: ['RS256'],
    };
    const claims = await jwtVerify(assertion, serviceKeys().publicKey, expected).catch(() => null);
    if (!claims?.payload.sub?.endsWith('@example.com'))
      throw new Answer(400, { error: 'invalid_grant', error_description: 'Invalid email or User ID' });
    return oauth.grant({ withRefreshToken: false, subject: claims.payload.sub });
  }

  async function send({ headers, body }, sender) {
    const boundary = `--${/boundary=(.*)/.exec(headers['content-type'])[1]}`;
    const [settings, mime] = body
      .toString('latin1')
      .split(boundary)
      .slice(1, 3)
      .map((part) => part.slice(part.indexOf('\r\n\r\n') + 4, -2));
    const text = switches.replacesMessageIds
      ? mime.replace(/^Message-ID:\s+\S+/im, `Message-ID: <${crypto.randomUUID()}@mail.example.com>`)
      : mime;
    const message = await store(Buffer.from(`From: ${sender}\r\n${text}`, 'latin1'), ['SENT']);
    if (message.threadId !== JSON.parse(settings).threadId) message.threadId = message.id;
    const { id, threadId, labelIds, read } = message;
    if ([...read.to, ...read.cc, ...read.bcc].includes(sender)) labelIds.push('INBOX');
    add(message);
    sent.push({ ...read, id, threadId });
    return { id, threadId, labelIds };
  }

  const api = await startFakeApi(
    {
      'GET /o/oauth2/v2/auth': oauth.authorize,
      'POST /token': (call) => {
        const assertion = new URLSearchParams(call.body.toString()).get('assertion');
        return assertion ? delegate(assertion) : oauth.token(call);
      },
      [`GET ${ROOT}/profile`]: guarded((_call, emailAddress) => ({
        emailAddress,
        historyId: String(historyId),
      })),
      [`GET ${ROOT}/history`]: guarded(({ query }) => {
        const start = BigInt(query.get('startHistoryId'));
        if (start < oldestHistoryId || start > historyId) throw notFound();
        return {
          ...page(
            'history',
            history.filter(({ id }) => BigInt(id) > start),
            query,
          ),
          historyId: String(historyId),
        };
      }),
      [`GET ${ROOT}/messages`]: guarded(({ query }) => {
        const [operator, value] = (query.get('q') ?? '').split(':');
        const found = messages
          .filter(({ labelIds }) => query.getAll('labelIds').every((label) => labelIds.includes(label)))
          .filter(({ receivedAt }) => operator !== 'after' || receivedAt > value * 1000)
          .filter(({ read }) => operator !== 'rfc822msgid' || read.headers['message-id'] === `<${value}>`);
        return page('messages', found.map(({ id, threadId }) => ({ id, threadId })).reverse(), query);
      }),
      [`GET ${ROOT}/messages/:id`]: guarded(({ id, query }) => {
        const message = messages.find((each) => each.id === id);
        return message ? described(message, query.get('format')) : notFound();
      }),
      [`GET ${ROOT}/threads/:id`]: guarded(({ id }) => {
        const found = messages.filter(({ threadId }) => threadId === id);
        return found.length > 0
          ? { id, messages: found.map((each) => described(each, 'metadata')) }
          : notFound();
      }),
      [`POST /upload${ROOT}/messages/send`]: guarded(send),
    },
    switches,
  );
  const addresses = { baseUrl: api.url, signInUrl: api.url };

  return {
    ...api,
    mailbox,
    oauth,
    sent,
    fields: { ...APP, ...addresses },
    /** Takes what `compose` takes, and `receivedAt`. Gives the stored mail, with its `id` and `threadId`. */
    async deliver({ receivedAt = undefined, isSpam = false, ...mail } = {}) {
      const raw = await compose({ to: mailbox.address, ...mail });
      return add(await store(raw, [isSpam ? 'SPAM' : 'INBOX'], receivedAt));
    },
    /** Moves a mail into the inbox, or out and in again. */
    touch(message) {
      message.labelIds = ['INBOX'];
      record('labelsAdded', message);
    },
    remove: (message) => messages.splice(messages.indexOf(message), 1),
    expireCursors() {
      historyId += 1n;
      oldestHistoryId = historyId;
    },
    async connect(person, name = undefined) {
      return connectAccount(
        person,
        (await addConnection(person, 'gmail.oauth', { ...APP, ...addresses }, name)).id,
      );
    },
    /** Needs no person: an API key will do. */
    connectServiceAccount(client, name = undefined, allowedMailboxes = [mailbox.address]) {
      const privateKey = JSON.stringify({
        type: 'service_account',
        project_id: 'depot',
        client_email: SERVICE_ACCOUNT,
        private_key: serviceKeys().privateKey.export({ type: 'pkcs8', format: 'pem' }),
      });
      return addConnection(
        client,
        'gmail.serviceAccount',
        { privateKey, allowedMailboxes, ...addresses },
        name,
      );
    },
  };
}
