import { listMembers, type Member, removeMember, updateMember } from '@/domain/access/organizations/members';
import { ROLES, type Role } from '@/model/permissions';
import { builder } from '../kit/builder';
import { connectionOf, pageArguments } from '../kit/page';
import { needs } from '../kit/permissions';

const MemberType = builder.objectRef<Member>('Member').implement({
  description: 'A person in an organization.',
  fields: (t) => ({
    id: t.exposeID('id', { description: "The person's id." }),
    email: t.exposeString('email', { description: 'Their address.' }),
    admin: t.exposeBoolean('admin', { description: 'Whether they may do everything, whatever their tags.' }),
    tags: t.exposeStringList('tags', {
      description: 'Such as `process:write`, which implies `process:read`.',
    }),
    hasTwoFactor: t.exposeBoolean('hasTwoFactor', {
      description: 'Whether they sign in with a second factor.',
    }),
    joinedAt: t.expose('joinedAt', { type: 'DateTime', description: 'When they joined.' }),
  }),
});

const RoleType = builder.objectRef<Role>('Role').implement({
  description: "A preset for a member's access.",
  fields: (t) => ({
    name: t.exposeString('name', { description: 'Its name.' }),
    description: t.exposeString('description', { description: 'Whom it suits.' }),
    admin: t.exposeBoolean('admin', { description: 'Whether it makes an admin.' }),
    tags: t.exposeStringList('tags', { description: 'The tags that it gives.' }),
  }),
});

const UpdateMemberInput = builder.inputType('UpdateMemberInput', {
  description: 'What is left out stays as it is.',
  fields: (t) => ({
    admin: t.boolean({ description: 'Whether they may do everything.' }),
    tags: t.stringList({ description: 'Replaces all their tags.' }),
  }),
});

builder.queryFields((t) => ({
  members: t.field({
    ...needs('admin'),
    type: connectionOf(MemberType),
    description: "The organization's members, by address.",
    args: pageArguments(t.arg),
    resolve: (_root, page, { platform, actor }) => listMembers(platform, actor, page),
  }),
  roles: t.field({
    ...needs('member'),
    type: [RoleType],
    description: 'The presets for access.',
    resolve: () => ROLES,
  }),
}));

builder.mutationFields((t) => ({
  updateMember: t.field({
    ...needs('admin'),
    type: MemberType,
    description: "Sets a member's access, from their next request on. The last admin stays one.",
    args: { id: t.arg.id({ required: true }), input: t.arg({ type: UpdateMemberInput, required: true }) },
    resolve: (_root, { id, input }, { platform, actor }) => updateMember(platform, actor, id, input),
  }),
  removeMember: t.field({
    ...needs('admin'),
    type: MemberType,
    description:
      'Removes a member, ends their access here and revokes their keys. The last admin cannot be removed.',
    args: { id: t.arg.id({ required: true }) },
    resolve: (_root, { id }, { platform, actor }) => removeMember(platform, actor, id),
  }),
  leaveOrganization: t.field({
    ...needs('person'),
    type: MemberType,
    description:
      'Like `removeMember`, for the caller. An account that leaves its last organization is deleted.',
    resolve: (_root, _args, { platform, person }) => removeMember(platform, person, person.user.id),
  }),
}));
