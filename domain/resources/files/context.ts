import type { BaseContext } from '@/domain/kit/context';
import type { FileStore } from './file-store';

export interface FileContext extends BaseContext {
  files: FileStore;
}
