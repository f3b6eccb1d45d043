import { appendFileSync, renameSync, statSync } from 'node:fs';

const MAX_BYTES = 20 * 1024 * 1024;

/** A part's log file. It is set aside at 20 MB, and one older file is kept. */
export class PartLog {
  private size: number;

  constructor(readonly path: string) {
    this.size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  }

  write(line: string): void {
    try {
      if (this.size > MAX_BYTES) {
        this.size = 0;
        renameSync(this.path, `${this.path}.old`);
      }
      appendFileSync(this.path, `${line}\n`, { mode: 0o600 });
      this.size += line.length + 1;
    } catch {
      // A full disk must not stop the supervisor, which is what keeps the parts alive.
    }
  }
}
