import { ACCESS_PASSWORD, type ReaderSettings } from './definition/settings';

/** A password field has no pattern for the platform to check. */
export function checkAccessPassword({ accessPassword = '' }: ReaderSettings): void {
  if (!ACCESS_PASSWORD.test(accessPassword))
    throw new Error("The tags' access password must be eight hex digits.");
}

export function numbersIn(list: string): number[] {
  return list
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(Number);
}
