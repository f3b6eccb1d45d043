import { createReadStream } from 'node:fs';
import { tooLarge } from '@/domain/resources/outbound/compression';
import { decodeText } from '@/formats/decode-text';
import { parseJson } from '@/formats/parse-json';
import type { Json } from '@/lib/json';
import { Refusal } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import { cannotRead } from '@/runtime/cannot-read';

export function nameOf(path: string): string {
  return path === '-' ? 'Standard input' : path;
}

/** `-` is standard input. */
export async function readBytes(path: string, limitBytes: number = LIMITS.requestBytes): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path)) {
      size += chunk.length;
      if (size > limitBytes) throw tooLarge(nameOf(path), limitBytes);
      chunks.push(chunk);
    }
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw cannotRead(path, error);
  }
  return Buffer.concat(chunks);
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
