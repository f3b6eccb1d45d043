import type { z } from 'zod';
import { decodeText } from '@/formats/decode-text';
import { parseJson } from '@/formats/parse-json';
import type { Json } from '@/lib/json';
import { MESSAGE_BYTES } from '@/model/devices/limits';
import { Refusal } from '@/model/errors';
import { megabytes } from '@/model/limits';
import { checkShape, formatPath } from '@/model/problem';

/** Reads what a device or a site has published, or refuses it with the reason. */
export function readMessage<Value>(body: Uint8Array, shape: z.ZodType<Value>, limit = MESSAGE_BYTES): Value {
  if (body.length > limit)
    throw new Refusal('TOO_LARGE', `The message is over the limit of ${megabytes(limit)}.`);
  if (body.length === 0) throw new Refusal('BAD_INPUT', 'The message is empty.');
  const message: Json = parseJson(decodeText(body, 'The message'), 'The message');
  const checked = checkShape(shape, message);
  if ('value' in checked) return checked.value;
  const [{ path = [], phrase = '' } = {}] = checked.faults;
  throw new Refusal('BAD_INPUT', `The message${path.length > 0 ? `'s "${formatPath(path)}"` : ''} ${phrase}`);
}
