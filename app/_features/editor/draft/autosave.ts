import { createStore } from 'zustand';
import { ApiError } from '@/app/_api/graphql';
import { isSameFile } from '@/engine/compile/same-file';
import { messageOf } from '@/model/errors';
import type { ProcessFile } from '@/model/process-file';

export interface Draft {
  file: ProcessFile;
  revision: number;
}

export type SaveStatus =
  | { kind: 'saved' | 'saving' }
  | { kind: 'failed'; reason: string; isKept: boolean }
  | { kind: 'conflict'; theirs: Draft };

export interface DraftStorage {
  /** Gives the new revision. */
  save(draft: Draft): Promise<number>;
  read(): Promise<Draft>;
  /** Holds unsaved work in the browser, or with nothing lets it go. Gives whether there was room. */
  keep(draft: Draft | undefined): boolean;
}

const QUIET_MS = 600;
const RETRY_MS = 3_000;

/** Saves a draft as it changes, one request at a time, and never over a revision that it has not seen. */
export class Autosave {
  readonly status = createStore<SaveStatus>(() => ({ kind: 'saved' }));
  private file: ProcessFile;
  /** What was sent without an answer, and so may have been saved. */
  private unanswered: ProcessFile[] = [];
  private saving: Promise<void> | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private isKept = true;
  private isStopped = false;

  constructor(
    private saved: Draft,
    private readonly storage: DraftStorage,
  ) {
    this.file = saved.file;
  }

  /** Takes up work that an earlier page left unsaved. */
  resume(kept: Draft): void {
    if (isSameFile(kept.file, this.saved.file)) return void this.storage.keep(undefined);
    if (kept.revision !== this.saved.revision) {
      this.report({ kind: 'conflict', theirs: this.saved });
      this.saved = { ...this.saved, revision: kept.revision };
    }
    this.change(kept.file);
  }

  change(file: ProcessFile): void {
    if (file === this.file) return;
    this.file = file;
    this.keep();
    if (this.status.getState().kind === 'saved') this.report({ kind: 'saving' });
    this.saveIn(QUIET_MS);
  }

  /** Saves now. Gives the draft as saved, or nothing if it could not be. */
  async flush(): Promise<Draft | undefined> {
    clearTimeout(this.timer);
    this.saving ??= this.saveAll().finally(() => {
      this.saving = undefined;
    });
    await this.saving;
    return this.status.getState().kind === 'saved' ? this.saved : undefined;
  }

  /** Ends a conflict: `file` is to follow their revision. */
  resolve(theirs: Draft, file: ProcessFile): void {
    this.saved = theirs;
    this.file = file;
    this.keep();
    this.report({ kind: 'saving' });
    void this.flush();
  }

  /** Makes one last attempt. What that cannot save waits in the browser. */
  stop(): void {
    this.isStopped = true;
    void this.flush();
  }

  private report(status: SaveStatus): void {
    this.status.setState(status, true);
  }

  private keep(): void {
    const { file, saved } = this;
    this.isKept = this.storage.keep(file === saved.file ? undefined : { file, revision: saved.revision });
  }

  private saveIn(milliseconds: number): void {
    clearTimeout(this.timer);
    if (!this.isStopped) this.timer = setTimeout(() => void this.flush(), milliseconds);
  }

  private async saveAll(): Promise<void> {
    try {
      while (this.status.getState().kind !== 'conflict') {
        if (this.file === this.saved.file && this.unanswered.length === 0)
          return this.report({ kind: 'saved' });
        await this.saveOnce(this.file);
        this.keep();
      }
    } catch (error) {
      this.report({ kind: 'failed', reason: messageOf(error), isKept: this.isKept });
      this.saveIn(RETRY_MS);
    }
  }

  private async saveOnce(file: ProcessFile): Promise<void> {
    if (!this.unanswered.includes(file)) this.unanswered.push(file);
    try {
      this.saved = { file, revision: await this.storage.save({ file, revision: this.saved.revision }) };
    } catch (error) {
      if (!(error instanceof ApiError) || error.code !== 'CONFLICT') throw error;
      const theirs = await this.storage.read();
      // The same revision means that the conflict is over the process's name.
      if (theirs.revision === this.saved.revision) throw error;
      const own = this.unanswered.find((sent) => isSameFile(sent, theirs.file));
      if (own) this.saved = { file: own, revision: theirs.revision };
      else this.report({ kind: 'conflict', theirs });
    }
    this.unanswered = [];
  }
}
