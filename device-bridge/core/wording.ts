const WINDOW_MS = 60_000;
const MAX_IN_A_WINDOW = 10;

export function seconds(ms: number): string {
  return `${Math.round(ms) / 1_000} s`;
}

/** A failing device can complain a thousand times a second. This passes on a few a minute, and each once. */
export function sparingly(warn: (message: string) => void): (message: string) => void {
  const said = new Set<string>();
  let since = 0;
  return (message) => {
    if (Date.now() - since > WINDOW_MS) {
      said.clear();
      since = Date.now();
    }
    if (said.has(message) || said.size >= MAX_IN_A_WINDOW) return;
    said.add(message);
    warn(message);
  };
}
