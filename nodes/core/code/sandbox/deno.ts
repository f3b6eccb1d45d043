/** The little of Deno's API that the sandbox uses. */
interface DenoApi {
  args: string[];
  stdin: { readable: ReadableStream<BufferSource> };
  stdout: { writeSync(bytes: Uint8Array): number };
  permissions: { revokeSync(permission: { name: 'read' }): unknown };
  readFileSync(path: string | URL): Uint8Array<ArrayBuffer>;
  memoryUsage(): { rss: number };
  exit(code: number): never;
}

export const deno = (globalThis as unknown as { Deno: DenoApi }).Deno;

export function writeOut(bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length; ) written += deno.stdout.writeSync(bytes.subarray(written));
}
