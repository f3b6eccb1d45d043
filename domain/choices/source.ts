import type { Choice, ChoiceRequest } from '@/model/choices';
import type { Actor, Permission } from '../identity/actor';
import type { Platform } from '../platform';

/** Answers for the fields whose form hint names it. */
export interface ChoiceSource {
  name: string;
  permission: Permission;
  list(platform: Platform, actor: Actor, request: ChoiceRequest): Promise<Choice[]>;
}
