import { percentDecoded } from '@/formats/content-disposition';
import { groupFields } from '@/lib/group-fields';
import { Refusal } from '@/model/errors';
import { grouped } from '@/model/limits';

export const MAX_FIELDS = 10_000;

export function tooMany(limit: number, things: string): Refusal {
  return new Refusal('TOO_LARGE', `The body has more than the limit of ${grouped(limit)} ${things}.`);
}

/** URLSearchParams knows UTF-8 only, and hides what it cannot read. `text` is `bytes`, decoded. */
export function decodeForm(
  bytes: Buffer,
  text: string,
  declared = 'utf-8',
): Record<string, string | string[]> {
  const [charset, encoded] = declared.startsWith('utf') ? ['utf-8', Buffer.from(text)] : [declared, bytes];
  const unescaped = (part: string): string => percentDecoded(part.replaceAll('+', ' '), charset);
  const pairs = encoded
    .toString('latin1')
    .replace(/\r?\n$/, '')
    .split('&', MAX_FIELDS + 1);
  if (pairs.length > MAX_FIELDS) throw tooMany(MAX_FIELDS, 'fields');
  return groupFields(
    pairs.filter(Boolean).map((pair) => {
      const [name = ''] = pair.split('=', 1);
      return [unescaped(name), unescaped(pair.slice(name.length + 1))];
    }),
  );
}
