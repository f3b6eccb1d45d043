import { z } from 'zod';

export interface Address {
  name: string;
  address: string;
}

const MAX_ADDRESS_LENGTH = 254;
const ADDRESS = /^[^\s\p{Cc}@<>(),;:"\\[\]]+@[\p{L}\p{M}\p{N}_.-]+$/u;

export function isAddress(text: string): boolean {
  return text.length <= MAX_ADDRESS_LENGTH && ADDRESS.test(text);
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
