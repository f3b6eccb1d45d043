import { isDeepStrictEqual } from 'node:util';
import type { Body, Parameter } from './codec/types';
import type { Link } from './link';
import { unlessRefused } from './status';

const ALL = 0;

export interface Search {
  spec: Parameter<'ROSpec'>;
  /** What the reader must be told before it. */
  configuration?: Body<'SET_READER_CONFIG'>;
  /** Whether its reads become events. */
  isReported: boolean;
}

/** Keeps the specs in the reader as they are wanted. Its callers take turns. */
export class Inventory {
  /** Each ROSpec gets a new id, so that late news of an earlier one is not taken for news of this one. */
  private lastId = 0;
  private search: Search | undefined;
  private isStopping = false;
  private accessSpecs: Parameter<'AccessSpec'>[] | undefined;

  constructor(private readonly link: Link) {}

  get isReported(): boolean {
    return this.search?.isReported ?? false;
  }

  /** Whether this is the first news that the running ROSpec has ended, and we had not asked for that. */
  noteEnd(id: number): boolean {
    if (!this.search || this.isStopping || id !== this.lastId) return false;
    this.isStopping = true;
    return true;
  }

  /** Many readers hold one ROSpec, so one that an earlier client left would block ours. */
  async clear(): Promise<void> {
    await this.setAccessSpecs([]);
    if (await unlessRefused(this.link.request('DELETE_ROSPEC', { ROSpecID: ALL }))) return;
    const held = await unlessRefused(this.link.request('GET_ROSPECS', {}));
    for (const { ROSpecID } of held?.ROSpec ?? [])
      await unlessRefused(this.link.request('DELETE_ROSPEC', { ROSpecID }));
  }

  /** A search that is already running goes on undisturbed. */
  async run(search: Search): Promise<void> {
    if (!this.isStopping && isDeepStrictEqual(search, this.search)) return;
    await this.stop();
    if (search.configuration) await this.link.request('SET_READER_CONFIG', search.configuration);
    const ROSpecID = ++this.lastId;
    await this.link.request('ADD_ROSPEC', { ROSpec: { ...search.spec, ROSpecID } });
    this.search = search;
    try {
      await this.link.request('ENABLE_ROSPEC', { ROSpecID });
      await this.link.request('START_ROSPEC', { ROSpecID });
    } catch (error) {
      await this.stop();
      throw error;
    }
  }

  async stop(): Promise<void> {
    if (!this.search) return;
    this.isStopping = true;
    try {
      // It may have ended by itself.
      await unlessRefused(this.link.request('STOP_ROSPEC', { ROSpecID: this.lastId }));
      await unlessRefused(this.link.request('DELETE_ROSPEC', { ROSpecID: this.lastId }));
    } finally {
      this.search = undefined;
      this.isStopping = false;
    }
  }

  /** A tag gets only the first that matches it. */
  async setAccessSpecs(specs: Parameter<'AccessSpec'>[]): Promise<void> {
    if (isDeepStrictEqual(specs, this.accessSpecs)) return;
    this.accessSpecs = undefined;
    await unlessRefused(this.link.request('DELETE_ACCESSSPEC', { AccessSpecID: ALL }));
    for (const AccessSpec of specs) {
      await this.link.request('ADD_ACCESSSPEC', { AccessSpec });
      await this.link.request('ENABLE_ACCESSSPEC', { AccessSpecID: AccessSpec.AccessSpecID });
    }
    this.accessSpecs = specs;
  }
}
