import { randomBytes } from 'node:crypto';
import { Answer, startFakeApi } from './fake-api';
import { compose, readBack } from './mails';
import { APP, addConnection, connectAccount, fakeOAuth } from './oauth';

const PAGE_SIZE = 5;
const MEGABYTE = 1024 * 1024;
const MAX_AT_ONCE = 4;
/** Its links name the public host, as they do behind a gateway. */
const PUBLIC = 'https://graph.invalid/v1.0';

const failure = (status, code, message, headers) => new Answer(status, { error: { code, message } }, headers);
const newId = () => `AAk${randomBytes(17).toString('base64')}`;
const people = (addresses) => addresses.map((address) => ({ emailAddress: { name: address, address } }));
const bare = (list = []) => list.map(({ emailAddress }) => emailAddress.address);

/**
 * A fake of Microsoft Graph's mail and of its sign-in, with one mailbox. It is used as `startGmail` is, and has its
 * switches. Its refresh tokens rotate unless told otherwise. With `isShared`, the mailbox is not the account's own.
 */
export async function startOutlook({ address = 'orders@example.com', isShared = false, ...given } = {}) {
  const switches = { rotateTokens: true, ...given };
  const mailbox = { address };
  const messages = [];
  const changes = [];
  const rounds = [];
  const uploads = [];
  const sent = [];
  let epoch = 0;
  let inFlight = 0;
  const oauth = fakeOAuth(switches, { isOffline: (asked) => asked.get('scope').includes('offline_access') });
  const root = `/v1.0/${isShared ? `users/${encodeURIComponent(address)}` : 'me'}`;

  async function store(raw, { id = newId(), folder, receivedAt = Date.now() }) {
    const read = await readBack(raw).catch(() => readBack(raw.subarray(0, raw.indexOf('\r\n\r\n'))));
    const parent = messages.find(
      (each) => each.read && each.read.headers['message-id'] === (read.headers['in-reply-to'] ?? null),
    );
    const message = { id, threadId: parent?.threadId ?? newId(), folder, receivedAt, raw, read };
    messages.push(message);
    if (folder === 'inbox') changes.push(message);
    return message;
  }

  function described({ id, threadId, receivedAt, read, draft }) {
    const facts = {
      id,
      conversationId: threadId,
      isDraft: Boolean(draft),
      receivedDateTime: new Date(receivedAt).toISOString().replace(/\.\d+/, ''),
    };
    if (draft) return { ...facts, internetMessageId: draft.internetMessageId };
    return {
      ...facts,
      subject: read.subject,
      from: people([read.from])[0],
      replyTo: people(read.replyTo),
      toRecipients: people(read.to),
      ccRecipients: people(read.cc),
      internetMessageId: read.headers['message-id'],
      internetMessageHeaders: Object.entries(read.headers).map(([name, value]) => ({ name, value })),
    };
  }

  function find(id) {
    const message = messages.find((each) => each.id === id);
    if (!message) throw failure(404, 'ErrorItemNotFound', 'The specified object was not found in the store.');
    return message;
  }

  function draftOf(id) {
    const { draft } = find(id);
    if (!draft) throw failure(400, 'ErrorInvalidOperation', 'The message is not a draft.');
    return draft;
  }

  function newDraft(fields, original) {
    if (fields.internetMessageHeaders?.some(({ name }) => !/^x-/i.test(name)))
      throw failure(400, 'InvalidInternetMessageHeader', 'A header name should start with x-.');
    const draft = {
      internetMessageId: `<${crypto.randomUUID()}@outlook.example.com>`,
      ...fields,
      attachments: [],
      original,
    };
    const message = {
      id: newId(),
      threadId: original?.threadId ?? newId(),
      folder: 'drafts',
      receivedAt: Date.now(),
      draft,
    };
    messages.push(message);
    return new Answer(201, described(message));
  }

  function delta({ query }) {
    const [tokenEpoch, place, offset] = (query.get('$skiptoken') ?? query.get('$deltatoken') ?? `${epoch}`)
      .split('.')
      .map(Number);
    if (tokenEpoch !== epoch) throw failure(410, 'SyncStateNotFound', 'The sync state is not found.');
    const link = (name, ...parts) =>
      `${PUBLIC}${root.slice(5)}/mailFolders/inbox/messages/delta?$${name}=${[epoch, ...parts].join('.')}`;
    if (offset === undefined) {
      // It ignores the first round's filter, so that old mail is always among what it gives.
      const changed =
        place === undefined
          ? messages.filter(({ folder }) => folder === 'inbox').reverse()
          : changes.slice(place);
      const items = changed.map((each) =>
        messages.includes(each) ? described(each) : { id: each.id, '@removed': { reason: 'deleted' } },
      );
      rounds.push({ items, end: changes.length });
      if (switches.emptyPages)
        return { value: [], '@odata.nextLink': link('skiptoken', rounds.length - 1, 0) };
    }
    const [round, start] = offset === undefined ? [rounds.length - 1, 0] : [place, offset];
    const { items, end } = rounds[round];
    const isLast = start + PAGE_SIZE >= items.length;
    return {
      value: items.slice(start, start + PAGE_SIZE),
      ...(isLast
        ? { '@odata.deltaLink': link('deltatoken', end) }
        : { '@odata.nextLink': link('skiptoken', round, start + PAGE_SIZE) }),
    };
  }

  async function send({ id }) {
    const {
      subject,
      body,
      importance,
      internetMessageId,
      internetMessageHeaders = [],
      attachments,
      original,
      ...rest
    } = draftOf(id);
    const [to, cc, bcc] = [rest.toRecipients, rest.ccRecipients, rest.bccRecipients].map(bare);
    const answered = original?.read.headers['message-id'];
    const raw = await compose({
      ...{ from: mailbox.address, to, cc, subject, attachments, messageId: internetMessageId },
      ...{ text: undefined, [body.contentType]: body.content, inReplyTo: answered, references: answered },
      headers: {
        Importance: importance,
        ...Object.fromEntries(internetMessageHeaders.map(({ name, value }) => [name, value])),
      },
    });
    messages.splice(messages.indexOf(find(id)), 1);
    const { read, threadId } = await store(raw, { id, folder: 'sentitems' });
    sent.push({ ...read, bcc, id, threadId });
    if ([...to, ...cc, ...bcc].includes(mailbox.address)) await store(raw, { folder: 'inbox' });
    return new Answer(202);
  }

  function upload({ number, headers, body }) {
    const { draft, item, pieces } = uploads[number];
    const had = Buffer.concat(pieces).length;
    if (headers.authorization) throw failure(401, 'InvalidAudienceForResource', 'An upload takes no token.');
    if (
      headers['content-range'] !== `bytes ${had}-${had + body.length - 1}/${item.size}` ||
      body.length > 4 * MEGABYTE
    )
      throw failure(400, 'InvalidStart', 'The range is not the one expected.');
    pieces.push(body);
    if (had + body.length < item.size) return { nextExpectedRanges: [String(had + body.length)] };
    draft.attachments.push({
      filename: item.name,
      contentType: item.contentType,
      content: Buffer.concat(pieces),
    });
    return new Answer(201);
  }

  const guarded = (handle) => async (call) => {
    oauth.check(call);
    if (!call.headers.prefer?.includes('IdType="ImmutableId"'))
      throw failure(400, 'Fake', 'This call would get ids that change.');
    if (switches.throttle-- > 0 || inFlight === MAX_AT_ONCE)
      throw failure(429, 'ApplicationThrottled', 'The application is over its limit.', {
        'retry-after': '1',
      });
    inFlight += 1;
    return Promise.try(handle, call).finally(() => {
      inFlight -= 1;
    });
  };

  const routes = {
    'GET /v1.0/me': () => ({ mail: mailbox.address, userPrincipalName: 'user@tenant.example.com' }),
    [`GET ${root}/mailFolders/inbox`]: () => ({ displayName: 'Inbox' }),
    [`GET ${root}/mailFolders/inbox/messages/delta`]: delta,
    [`GET ${root}/messages`]: ({ query }) => {
      const [, field, value] = /^(\w+) eq '(.*)'$/.exec(query.get('$filter'));
      return { value: messages.map(described).filter((each) => each[field] === value.replaceAll("''", "'")) };
    },
    [`GET ${root}/messages/:id`]: ({ id }) => described(find(id)),
    [`GET ${root}/messages/:id/$value`]: ({ id }) => find(id).raw,
    [`POST ${root}/messages`]: ({ json }) => newDraft(json()),
    [`POST ${root}/messages/:id/createReply`]: ({ id, json }) => newDraft(json().message, find(id)),
    [`PATCH ${root}/messages/:id`]: ({ id, json }) => {
      Object.assign(draftOf(id), json());
      return described(find(id));
    },
    [`GET ${root}/messages/:id/attachments`]: ({ id }) => ({
      value: draftOf(id).attachments.map(({ filename }) => ({ name: filename })),
    }),
    [`POST ${root}/messages/:id/attachments`]: ({ id, json }) => {
      const { name, contentType, contentBytes } = json();
      const content = Buffer.from(contentBytes, 'base64');
      if (content.length >= 3 * MEGABYTE)
        throw failure(413, 'RequestBodyTooLarge', 'The request is too large.');
      draftOf(id).attachments.push({ filename: name, contentType, content });
      return new Answer(201, { id: newId() });
    },
    [`POST ${root}/messages/:id/attachments/createUploadSession`]: ({ id, json }) => {
      const item = json().AttachmentItem;
      if (item.size < 3 * MEGABYTE)
        throw failure(400, 'ErrorAttachmentSizeShouldNotBeLessThanMinimumSize', 'Too small.');
      const number = uploads.push({ draft: draftOf(id), item, pieces: [] }) - 1;
      return new Answer(201, {
        uploadUrl: `${api.url}/uploads/${number}?authtoken=${randomBytes(12).toString('hex')}`,
      });
    },
    [`POST ${root}/messages/:id/send`]: send,
  };
  const api = await startFakeApi(
    {
      'GET /:tenant/oauth2/v2.0/authorize': oauth.authorize,
      'POST /:tenant/oauth2/v2.0/token': oauth.token,
      'PUT /uploads/:number': upload,
      ...Object.fromEntries(Object.entries(routes).map(([route, handle]) => [route, guarded(handle)])),
    },
    switches,
  );
  const fields = {
    ...APP,
    baseUrl: api.url,
    signInUrl: api.url,
    ...(isShared && { sharedMailbox: address }),
  };

  return {
    ...api,
    mailbox,
    oauth,
    sent,
    fields,
    drafts: () => messages.filter(({ draft }) => draft),
    async deliver({ receivedAt = undefined, isSpam = false, ...mail } = {}) {
      return store(await compose({ to: mailbox.address, ...mail }), {
        folder: isSpam ? 'junkemail' : 'inbox',
        receivedAt,
      });
    },
    /** Moves a mail into the inbox, or marks it as read there. */
    touch(message) {
      message.folder = 'inbox';
      changes.push(message);
    },
    remove(message) {
      messages.splice(messages.indexOf(message), 1);
      changes.push(message);
    },
    expireCursors() {
      epoch += 1;
    },
    async connect(person, name = undefined) {
      return connectAccount(person, (await addConnection(person, 'outlook.oauth', fields, name)).id);
    },
  };
}
