import type { Actor } from '@/domain/access/actor';
import type { Platform } from '@/domain/platform';
import { asAttachment } from '@/formats/content-disposition';
import { ORGANIZATION_PARAMETER } from '@/model/named-organization';
import type { Exchange } from '../kit/exchange';
import { sendStream } from '../kit/responses';

type Export = (platform: Platform, actor: Actor, filter: unknown) => Promise<AsyncIterable<string>>;

/** The address's query is the filter. */
export function csvDownload(
  fileName: string,
  exported: Export,
): (exchange: Exchange, actor: Actor) => Promise<void> {
  return async ({ web, response, query }, actor) => {
    const { [ORGANIZATION_PARAMETER]: _organization, ...filter } = Object.fromEntries(query);
    const csv = await exported(web.platform, actor, filter);
    response.writeHead(200, {
      'content-type': 'text/csv; charset=utf-8',
      'content-disposition': asAttachment(fileName),
      'cache-control': 'private, no-store',
    });
    await sendStream(response, csv);
  };
}
