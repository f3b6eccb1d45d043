import type { Actor } from '@/domain/access/actor';
import { requireLinkedFile } from '@/domain/resources/files/links';
import { type FileRow, openFile, requireFile, requireFileOfProcess } from '@/domain/resources/files/queries';
import { asAttachment } from '@/formats/content-disposition';
import { UNKNOWN_MEDIA_TYPE } from '@/lib/file-names';
import type { Exchange } from '../kit/exchange';
import { sendStream } from '../kit/responses';

// A script or style tag ignores both "attachment" and the sandbox, but under "nosniff" it needs one of these types.
const RUNNABLE = /script|^text\/css$|^application\/wasm$/;

async function sendFile({ web, request, response }: Exchange, file: FileRow): Promise<void> {
  const { name, mediaType, size } = file;
  const bytes = await openFile(web.platform, file);
  response.writeHead(200, {
    'content-type': RUNNABLE.test(mediaType) ? UNKNOWN_MEDIA_TYPE : mediaType,
    'content-length': size,
    'content-disposition': asAttachment(name),
    'content-security-policy': "sandbox; default-src 'none'",
    'cross-origin-resource-policy': 'same-origin',
    'cache-control': 'private, no-store',
  });
  if (request.method === 'HEAD') {
    bytes.destroy();
    response.end();
    return;
  }
  await sendStream(response, bytes);
}

export async function answerDownload(exchange: Exchange, actor: Actor, id: string): Promise<void> {
  return sendFile(exchange, await requireFileOfProcess(exchange.web.platform, actor, id));
}

export async function answerStorageDownload(exchange: Exchange, actor: Actor, id: string): Promise<void> {
  return sendFile(exchange, await requireFile(exchange.web.platform, actor, id));
}

export async function answerLinkedDownload(exchange: Exchange, [token = '']: string[]): Promise<void> {
  exchange.ticket.enterAsVisitor();
  return sendFile(exchange, await requireLinkedFile(exchange.web.platform, token));
}
