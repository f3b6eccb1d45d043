import type { Platform } from '@/domain/platform';
import type { Chore } from './repeat';

export function triggerChores(_platform: Platform): Chore[] {
  return [];
}
