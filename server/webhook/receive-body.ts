import { buffer } from 'node:stream/consumers';
import { type NewFile, newFile } from '@/domain/resources/files/new-file';
import { nameIn, parametersOf } from '@/formats/content-disposition';
import { UNKNOWN_MEDIA_TYPE } from '@/lib/file-names';
import { groupFields } from '@/lib/group-fields';
import type { Json } from '@/lib/json';
import { type BodyKind, readMediaType } from '@/lib/media-type';
import { Refusal } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import type { Exchange } from '../kit/exchange';
import { readBody, streamBody } from '../kit/read-body';
import { decodeBody, isBinary } from './decode-body';
import { type FileKeeper, readMultipart, unlessEmpty } from './multipart';

const FILE_TYPE =
  /^(image|audio|video|message)\/|^application\/(pdf|(x-)?g?zip.*|msword|vnd\.(ms-|openxml|oasis).*)$/;

/**
 * The body's value. Its files go to `keep` while they arrive, so only a body with files may be larger than what is
 * read whole. No bytes at all are an empty object, so that every field is simply missing.
 */
export async function receiveBody(
  exchange: Exchange,
  keep: FileKeeper,
  expected: BodyKind | 'auto' = 'auto',
  limitBytes: number = LIMITS.fileBytes,
): Promise<Json> {
  const { headers } = exchange.request;
  const { 'content-type': contentType = '', 'content-disposition': disposition = '' } = headers;
  const mediaType = readMediaType(contentType);
  const { essence } = mediaType;

  if (essence.startsWith('multipart/')) {
    return streamBody(exchange, limitBytes, async (chunks) => {
      if (expected !== 'json' && expected !== 'text')
        return groupFields(await readMultipart(chunks, contentType, keep));
      if (await unlessEmpty(chunks))
        throw new Refusal('BAD_INPUT', `This webhook takes ${expected}, not multipart data.`);
      return expected === 'text' ? '' : {};
    });
  }

  const name = nameIn(parametersOf(disposition), 'filename') ?? '';
  const isUntyped = essence === UNKNOWN_MEDIA_TYPE;
  const isTooLongForText = isUntyped && Number(headers['content-length']) > LIMITS.requestBytes;
  if (expected === 'auto' && (name || FILE_TYPE.test(essence) || isTooLongForText)) {
    return streamBody(exchange, limitBytes, async (chunks) => {
      const content = await unlessEmpty(chunks);
      if (content) await keep({ name, mediaType: essence, content }, '');
      return {};
    });
  }

  const bytes = await readBody(exchange);
  if (expected !== 'auto' || !isUntyped || !isBinary(bytes, mediaType))
    return decodeBody(bytes, mediaType, expected);
  await keep({ name, content: bytes }, '');
  return {};
}

async function* counted(chunks: AsyncIterable<Uint8Array>, { ticket }: Exchange): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    ticket.hold(chunk.length);
    yield chunk;
  }
}

/** For a form that anyone may send: nothing is stored until its values have been checked. */
export async function receiveInMemory(
  exchange: Exchange,
): Promise<{ value: Json; uploads: (NewFile & { field: string })[] }> {
  const uploads: (NewFile & { field: string })[] = [];
  const keep: FileKeeper = async ({ name, mediaType = '', content }, field) => {
    const bytes = content instanceof Uint8Array ? content : await buffer(counted(content, exchange));
    uploads.push({ ...newFile(name, mediaType, bytes), field });
  };
  return { value: await receiveBody(exchange, keep, 'auto', LIMITS.requestBytes), uploads };
}
