import { z } from 'zod';
import { LIMITS } from '@/model/limits';
import { openConnection } from '@/nodes/kit/connections/open';
import { defineSender } from '@/nodes/kit/sender';
import { outlookAccount } from '../connections/outlook';
import type { Address } from '../message/address';
import { outlookSendNode } from '../sending/definitions';
import { asReply, mailboxRequest, recordedMail } from '../sending/draft';
import { storedOriginal } from '../sending/original';
import { ALREADY_SENT, type Outgoing, outgoingOf, sentOutput } from '../sending/outgoing';
import { segment } from '../transport/rest';
import { everyItem, type Graph, literal, openGraph } from './api';
import { attach } from './attach';
import { outlookMailbox } from './mailbox';

const message = z.object({ id: z.string(), conversationId: z.string(), isDraft: z.boolean() });
type Message = z.infer<typeof message>;

function recipients(list: Address[]): object[] {
  return list.map(({ name, address }) => ({ emailAddress: { address, ...(name && { name }) } }));
}

function contentOf({ subject, text, html, to, cc, bcc, isImportant, messageId }: Outgoing): object {
  return {
    subject,
    body:
      html === undefined ? { contentType: 'text', content: text } : { contentType: 'html', content: html },
    toRecipients: recipients(to),
    ccRecipients: recipients(cc),
    bccRecipients: recipients(bcc),
    importance: isImportant ? 'high' : 'normal',
    internetMessageId: messageId,
  };
}

/** What an earlier attempt left: the sent mail, or else its draft. */
async function findEarlier({ rest, root }: Graph, { messageId }: Outgoing): Promise<Message | undefined> {
  const query = {
    $filter: `internetMessageId eq ${literal(messageId)}`,
    $select: Object.keys(message.shape).join(),
  };
  const found = await everyItem(rest, message, { path: `${root}/messages`, query });
  return found.find(({ isDraft }) => !isDraft) ?? found[0];
}

/** Graph takes only headers that begin with X-, and only as a draft is made. It writes a reply's own itself. */
async function createDraft(
  { rest, root }: Graph,
  mail: Outgoing,
  originalId: string | undefined,
): Promise<Message> {
  const internetMessageHeaders = Object.entries(mail.headers).flatMap(([name, value]) =>
    name.startsWith('X-') ? { name, value } : [],
  );
  if (originalId === undefined) {
    const json = { ...contentOf(mail), internetMessageHeaders };
    return rest.read(message, { method: 'POST', path: `${root}/messages`, json });
  }
  const path = `${root}/messages/${segment(originalId)}/createReply`;
  const { id } = await rest.read(message, {
    method: 'POST',
    path,
    json: { message: { internetMessageHeaders } },
  });
  return rest.read(message, {
    method: 'PATCH',
    path: `${root}/messages/${segment(id)}`,
    json: contentOf(mail),
  });
}

async function attachedNames({ rest }: Graph, draftPath: string): Promise<string[]> {
  const call = { path: `${draftPath}/attachments`, query: { $select: 'name' } };
  return (await everyItem(rest, z.object({ name: z.string() }), call)).map(({ name }) => name);
}

export const outlookSendRunner = defineSender(outlookSendNode, {
  request: (context) => mailboxRequest(context, LIMITS.outlookAttachmentBytes),
  record: recordedMail,
  async send({ answers, draft }, context) {
    const { config, services, signal, log } = context;
    const connection = await openConnection(services, config.connection, [outlookAccount]);
    const reach = { ...services, ...connection, signal };
    const graph = await openGraph(reach);
    const original = answers && (await storedOriginal(answers, outlookMailbox(graph)));
    const whole = original ? asReply(draft, original.envelope, config, graph.address) : draft;
    const mail = outgoingOf(context, whole, graph.address);

    // A draft that is found is finished rather than replaced: it may be on its way already, and cannot leave twice.
    const earlier = await findEarlier(graph, mail);
    const { id, conversationId, isDraft } = earlier ?? (await createDraft(graph, mail, original?.id));
    if (isDraft) {
      const path = `${graph.root}/messages/${segment(id)}`;
      const attached = earlier ? await attachedNames(graph, path) : [];
      for (const file of mail.attachments)
        if (!attached.includes(file.name)) await attach({ ...reach, rest: graph.rest }, path, file);
      await graph.rest.send({ method: 'POST', path: `${path}/send` });
    } else log('info', ALREADY_SENT);
    return { output: sentOutput('outlook', mail, { id, threadId: conversationId }) };
  },
});
