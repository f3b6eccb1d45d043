import type { Actor, Permission } from '@/domain/access/actor';
import type { Choice, ChoiceRequest } from '@/model/choices';

/** Answers for the fields whose form hint names it. */
export interface ChoiceSource<Context> {
  name: string;
  permission: Permission;
  list(context: Context, actor: Actor, request: ChoiceRequest): Promise<Choice[]>;
}
