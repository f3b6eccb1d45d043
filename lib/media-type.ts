export interface MediaType {
  /** Lower case, without parameters; empty when the header is missing or makes no sense. */
  essence: string;
  charset: string | undefined;
}

export const BODY_KINDS = ['json', 'form-data', 'text'] as const;
export type BodyKind = (typeof BODY_KINDS)[number];

/** Reads as much of a Content-Type header as can be read, since senders often get it slightly wrong. */
export function readMediaType(header: string | undefined): MediaType {
  const text = header?.toLowerCase() ?? '';
  return {
    essence: /^\s*([\w.+-]+\/[\w.+-]+)/.exec(text)?.[1] ?? '',
    charset: /charset\s*=\s*["']?([\w.:-]+)/.exec(text)?.[1],
  };
}

export function isJsonType({ essence }: MediaType): boolean {
  return /[/+](x-)?json$/.test(essence);
}

export function isMarkupType({ essence }: MediaType): boolean {
  return /[/+](html|xml)$/.test(essence);
}

export function isFormType({ essence }: MediaType): boolean {
  return essence === 'application/x-www-form-urlencoded';
}
