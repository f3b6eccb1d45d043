import type { SharedReads } from '@/db/shared-reads';
import type { BaseContext } from '@/domain/kit/context';
import type { VersionCache } from './version-cache';

export interface ProcessContext extends BaseContext {
  reads: SharedReads;
  versions: VersionCache;
}
