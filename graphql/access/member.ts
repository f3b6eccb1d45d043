import { listMembers, type Member, removeMember, updateMember } from '@/domain/access/organizations/members';
import { ROLES, type Role } from '@/model/permissions';
import { builder } from '../kit/builder';
import { time } from '../kit/fields';
import { byId, byIdWithInput, paged } from '../kit/operations';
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
    joinedAt: t.expose('joinedAt', time('When they joined.')),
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
    ...paged(MemberType, listMembers),
    description: "The organization's members, by address.",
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
    ...byIdWithInput(MemberType, UpdateMemberInput, updateMember),
    description: "Sets a member's access, from their next request on. The last admin stays one.",
  }),
  removeMember: t.field({
    ...needs('admin'),
    ...byId(MemberType, removeMember),
    description:
      'Removes a member, ends their access here and revokes their keys. The last admin cannot be removed.',
  }),
  leaveOrganization: t.field({
    ...needs('person'),
    type: MemberType,
    description:
      'Like `removeMember`, for the caller. An account that leaves its last organization is deleted.',
    resolve: (_root, _args, { platform, person }) => removeMember(platform, person, person.user.id),
  }),
}));
