import type { SharedReads } from '@/db/shared-reads';
import type { BaseContext } from '@/domain/kit/context';
import type { Keyring } from '../secrets/keyring';

export interface AccessContext extends BaseContext {
  keyring: Keyring;
  reads: SharedReads;
}
