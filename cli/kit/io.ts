import { createReadStream } from 'node:fs';
import { tooLarge } from '@/domain/resources/outbound/compression';
import { decodeText } from '@/formats/decode-text';
import { parseJson } from '@/formats/parse-json';
import type { Json } from '@/lib/json';
import { readUpTo } from '@/lib/read-up-to';
import { Refusal } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import { cannotRead } from '@/runtime/cannot-read';

export function nameOf(path: string): string {
  return path === '-' ? 'Standard input' : path;
}

/** `-` is standard input. */
export async function readBytes(path: string, limitBytes: number = LIMITS.requestBytes): Promise<Buffer> {
  try {
    const stream = path === '-' ? process.stdin : createReadStream(path);
    return await readUpTo(stream, limitBytes, () => tooLarge(nameOf(path), limitBytes));
  } catch (error) {
    throw error instanceof Refusal ? error : cannotRead(path, error);
  }
}

export async function readText(path: string): Promise<string> {
  return decodeText(await readBytes(path), nameOf(path));
}

export async function readJson(path: string): Promise<Json> {
  const text = await readText(path);
  if (text.trim() === '')
    throw new Refusal('BAD_INPUT', `${nameOf(path)} is empty, where JSON was expected.`);
  return parseJson(text, nameOf(path));
}

/** Indented for a person, and on one line for a program. */
export function printJson(value: unknown, indented: boolean = process.stdout.isTTY): void {
  process.stdout.write(`${JSON.stringify(value, null, indented ? 2 : undefined)}\n`);
}
