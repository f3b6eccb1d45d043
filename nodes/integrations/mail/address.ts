import { z } from 'zod';

export interface Address {
  name: string;
  address: string;
}

const LONGEST_ADDRESS = 254;
const ADDRESS = /^[^\s\p{Cc}@<>(),;:"\\[\]]+@[\p{L}\p{M}\p{N}_.-]+$/u;

export function isAddress(text: string): boolean {
  return text.length <= LONGEST_ADDRESS && ADDRESS.test(text);
}

export function isSameAddress(one: string, other: string): boolean {
  return one.toLowerCase() === other.toLowerCase();
}

export function mailAddress(): z.ZodString {
  return z
    .string()
    .trim()
    .toLowerCase()
    .refine(isAddress, 'must be a mail address, such as orders@example.com');
}
