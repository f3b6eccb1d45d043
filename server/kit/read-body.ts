import { decompress, tooLarge } from '@/domain/resources/outbound/compression';
import { Refusal } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import type { Exchange } from './exchange';

export const BODY = 'The body';

function brokenOff(): Refusal {
  return new Refusal('BAD_INPUT', 'The connection closed before the body was whole.');
}

/** A body that declares itself too large is refused before any of it is read. */
function admit({ request: { headers }, response }: Exchange, limitBytes: number): void {
  if (Number(headers['content-length']) > limitBytes) throw tooLarge(BODY, limitBytes);
  if (headers.expect?.toLowerCase() === '100-continue') response.writeContinue();
}

// Past the limit the rest is read and dropped, not cut off: most clients see no answer until they have sent it all.
function collect({ request, ticket }: Exchange, limitBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    let chunks: Buffer[] = [];
    let size = 0;
    // Room for all of it is taken first, or under overload every body would be refused halfway and none get through.
    const declared = Number(request.headers['content-length'] ?? 0);
    ticket.hold(declared);
    const keep = (chunk: Buffer): void => {
      size += chunk.length;
      try {
        if (size > limitBytes) throw tooLarge(BODY, limitBytes);
        if (declared === 0) ticket.hold(chunk.length);
        chunks.push(chunk);
      } catch (refusal) {
        chunks = [];
        request.off('data', keep);
        reject(refusal);
      }
    };
    if (request.destroyed) reject(brokenOff());
    request.on('data', keep).once('error', () => reject(brokenOff()));
    request.once('end', () => resolve(Buffer.concat(chunks)));
  });
}

/** The whole body, decompressed. */
export async function readBody(
  exchange: Exchange,
  limitBytes: number = LIMITS.requestBytes,
): Promise<Buffer> {
  const { request, ticket } = exchange;
  const encoding = request.headers['content-encoding'];
  admit(exchange, limitBytes);
  const sent = await collect(exchange, limitBytes);
  return encoding ? ticket.expand(() => decompress(sent, encoding, BODY, limitBytes)) : sent;
}

async function* chunksOf(exchange: Exchange, limitBytes: number): AsyncGenerator<Buffer> {
  const { request } = exchange;
  if (!/^(identity)?$/i.test(request.headers['content-encoding'] ?? '')) {
    const whole = await readBody(exchange);
    if (whole.length > 0) yield whole;
    return;
  }
  admit(exchange, limitBytes);
  let size = 0;
  try {
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      size += chunk.length;
      if (size > limitBytes) break;
      yield chunk;
    }
  } catch {
    throw brokenOff();
  }
  if (size > limitBytes) throw tooLarge(BODY, limitBytes);
}

/** Gives `read` the body while it arrives, and drops what that leaves. A compressed one is read whole first. */
export async function streamBody<Result>(
  exchange: Exchange,
  limitBytes: number,
  read: (chunks: AsyncGenerator<Buffer>) => Promise<Result>,
): Promise<Result> {
  const chunks = chunksOf(exchange, limitBytes);
  try {
    return await read(chunks);
  } finally {
    await chunks.return(undefined);
    exchange.request.resume();
  }
}
