import type { IncomingMessage } from 'node:http';
import { decompress, tooLarge } from '@/domain/outbound/compression';
import { Refusal } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import type { Exchange } from './exchange';

export const BODY = 'The body';

// Past the limit the rest is read and dropped, not cut off: most clients see no answer until they have sent it all.
function collect(request: IncomingMessage, limitBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    let chunks: Buffer[] = [];
    let size = 0;
    const keep = (chunk: Buffer): void => {
      size += chunk.length;
      chunks.push(chunk);
      if (size <= limitBytes) return;
      chunks = [];
      request.off('data', keep);
      reject(tooLarge(BODY, limitBytes));
    };
    const brokeOff = (): void =>
      reject(new Refusal('BAD_INPUT', 'The connection closed before the body was whole.'));
    if (request.destroyed) brokeOff();
    request.on('data', keep).once('error', brokeOff);
    request.once('end', () => resolve(Buffer.concat(chunks)));
  });
}

/** The whole body, decompressed. One that declares itself too large is refused before any of it is read. */
export async function readBody(
  { request, response }: Exchange,
  limitBytes: number = LIMITS.requestBytes,
): Promise<Buffer> {
  const { headers } = request;
  if (Number(headers['content-length']) > limitBytes) throw tooLarge(BODY, limitBytes);
  if (headers.expect?.toLowerCase() === '100-continue') response.writeContinue();
  return decompress(await collect(request, limitBytes), headers['content-encoding'], BODY, limitBytes);
}
