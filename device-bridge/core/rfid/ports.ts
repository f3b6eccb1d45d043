export function portsUpTo(count: number): number[] {
  return Array.from({ length: count }, (_, at) => at + 1);
}

/** `kind` is in the singular, such as `antenna`. */
export function checkPort(kind: string, port: number, count: number): void {
  if (Number.isInteger(port) && port >= 1 && port <= count) return;
  const has = ['none', `only ${kind} 1`][count] ?? `${kind}s 1 to ${count}`;
  throw new Error(`The reader has no ${kind} ${port}: it has ${has}.`);
}
