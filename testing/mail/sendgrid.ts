import { Answer, startFakeApi } from './fake-api';
import { addConnection } from './oauth';

const SENDGRID_KEY = 'SG.Xk29fLq0-key-of-the-fake.7731';

const refusal = (status, message, headers) => new Answer(status, { errors: [{ message }] }, headers);

/** A fake of SendGrid. `sent` is shaped as `readBack` gives mails. Switches: `throttle`, `scopes`, and those of `startFakeApi`. */
export async function startSendgrid(switches = {}) {
  const sent = [];

  const guarded = (handle) => (call) => {
    if (call.headers.authorization !== `Bearer ${SENDGRID_KEY}`)
      throw refusal(401, 'The key is invalid, expired, or revoked.');
    if (switches.throttle-- > 0) throw refusal(429, 'too many requests');
    return handle(call);
  };

  function send({ json }) {
    const {
      personalizations: [people],
      from,
      subject,
      content,
      headers = {},
      attachments,
    } = json();
    const [to, cc, bcc] = [people.to, people.cc, people.bcc].map((list) => list?.map(({ email }) => email));
    const everyone = [to, cc ?? [], bcc ?? []].flat().map((address) => address.toLowerCase());
    if (new Set(everyone).size < everyone.length) throw refusal(400, 'An address may be given only once.');
    if (
      [to, cc, bcc, attachments, subject, ...content.map(({ value }) => value)].some(
        (part) => part?.length === 0,
      )
    )
      throw refusal(400, 'A list or text is empty.');
    if (!from.email.endsWith('@example.com'))
      throw refusal(403, 'The from address does not match a verified Sender Identity.');
    const [text, html] = content.map(({ value }) => value.trim());
    const id = crypto.randomUUID();
    sent.push({
      ...{ id, from: from.email, to, cc: cc ?? [], bcc: bcc ?? [], subject, text, html },
      headers: Object.fromEntries(
        Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]),
      ),
      attachments: (attachments ?? []).map((each) => ({
        name: each.filename,
        mediaType: each.type,
        bytes: Buffer.from(each.content, 'base64'),
      })),
    });
    return new Answer(202, undefined, { 'x-message-id': id });
  }

  const api = await startFakeApi(
    {
      'GET /v3/scopes': guarded(() => ({ scopes: switches.scopes ?? ['mail.send'] })),
      'POST /v3/mail/send': guarded(send),
    },
    switches,
  );
  const fields = { apiKey: SENDGRID_KEY, baseUrl: api.url };
  return {
    ...api,
    sent,
    fields,
    connect: (client, name = undefined) => addConnection(client, 'sendgrid', fields, name),
  };
}
