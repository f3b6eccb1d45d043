import { ValueError } from '@/expression/syntax/errors';
import { describe } from '@/lib/json';

export function toWebUrl(text: string, base?: URL): URL {
  const url = URL.parse(text, base);
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw new ValueError(`${describe(text)} is not an http or https URL.`);
}
