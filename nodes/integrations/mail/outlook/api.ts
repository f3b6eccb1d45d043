import { z } from 'zod';
import { FairQueue } from '@/lib/fair-queue';
import type { TesterContext, WithSingletons } from '@/model/connection-type';
import { StepError } from '@/model/errors';
import { requestAsAccount } from '@/nodes/kit/connections/as-account';
import { GRAPH_URL, type OutlookFields } from '../connections/outlook';
import { Rest, type RestCall, segment } from '../transport/rest';

export interface Graph {
  rest: Rest;
  address: string;
  /** The path of the mailbox. */
  root: string;
}

const VERSION = '/v1.0/';
/** Without the first, a mail's id changes whenever it is moved. */
const PREFERENCES = 'IdType="ImmutableId", odata.maxpagesize=200';

/** Microsoft's limit for one app and one mailbox. */
function mailboxSlots(): FairQueue {
  return new FairQueue({ each: 4 });
}

const person = z.object({ mail: z.string().nullish(), userPrincipalName: z.string() });

export async function openGraph(
  context: WithSingletons<TesterContext<OutlookFields>> & { id?: string },
): Promise<Graph> {
  const { fields, network, signal, id = crypto.randomUUID() } = context;
  const rest = new Rest({
    name: 'Outlook',
    baseUrl: fields.baseUrl ?? GRAPH_URL,
    signal,
    request: (request) =>
      context.singletons.get(mailboxSlots).during(id, request.signal, () =>
        requestAsAccount(network, context, {
          ...request,
          headers: { ...request.headers, prefer: PREFERENCES },
        }),
      ),
  });
  const { sharedMailbox } = fields;
  if (sharedMailbox)
    return { rest, address: sharedMailbox, root: `${VERSION}users/${segment(sharedMailbox)}` };
  const root = `${VERSION}me`;
  const { mail, userPrincipalName } = await rest.read(person, {
    path: root,
    query: { $select: 'mail,userPrincipalName' },
  });
  return { rest, address: mail ?? userPrincipalName, root };
}

/** A link of Graph's, as a path below our own base address: the token follows no link to another host. */
export function pathOfLink(link: string): string {
  const start = link.indexOf(VERSION);
  if (start < 0) throw new StepError('HTTP_REPLY', 'Outlook gave a link that is not of its API.');
  return link.slice(start);
}

export function nextPage(page: { '@odata.nextLink'?: string | undefined }): RestCall | undefined {
  const link = page['@odata.nextLink'];
  return link ? { path: pathOfLink(link) } : undefined;
}

export function pageOf<Item>(item: z.ZodType<Item>): z.ZodType<{
  value: Item[];
  '@odata.nextLink'?: string | undefined;
  '@odata.deltaLink'?: string | undefined;
}> {
  const link = z.string().optional();
  return z.object({ value: z.array(item), '@odata.nextLink': link, '@odata.deltaLink': link });
}

/** The items of all pages of a list. */
export async function everyItem<Item>(rest: Rest, item: z.ZodType<Item>, call: RestCall): Promise<Item[]> {
  return (await rest.pages(pageOf(item), call, nextPage)).flatMap(({ value }) => value);
}

/** Text as a value in a `$filter`. */
export function literal(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}
