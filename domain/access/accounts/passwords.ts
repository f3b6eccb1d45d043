import argon2 from 'argon2';
import { z } from 'zod';

export const newPassword = z.string().min(8).max(1_000);

export const emailAddress = z
  .string()
  .trim()
  .toLowerCase()
  .max(254)
  .regex(/^[^\s@\p{C}]+@[^\s@\p{C}]+$/u, 'must be an address such as name@example.com');

// Keyboards differ in how they compose "é", and the same password must work from each.
function canonical(password: string): string {
  return password.normalize('NFKC');
}

export function hashPassword(password: string): Promise<string> {
  return argon2.hash(canonical(password));
}

/** Takes as long for an unknown user as for a known one, so that timing does not tell them apart. */
export async function verifyPassword(hash: string | undefined, password: string): Promise<boolean> {
  if (hash !== undefined) return argon2.verify(hash, canonical(password));
  await hashPassword(password);
  return false;
}
