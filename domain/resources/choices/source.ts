import type { Actor, Permission } from '@/domain/access/actor';
import type { Platform } from '@/domain/platform';
import type { Choice, ChoiceRequest } from '@/model/choices';

/** Answers for the fields whose form hint names it. */
export interface ChoiceSource {
  name: string;
  permission: Permission;
  list(platform: Platform, actor: Actor, request: ChoiceRequest): Promise<Choice[]>;
}
