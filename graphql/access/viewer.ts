import { type Actor, can } from '@/domain/access/actor';
import { organizationOf, organizationsOf } from '@/domain/access/organizations/organizations';
import { PERMISSIONS } from '@/model/permissions';
import { builder } from '../kit/builder';
import { needs } from '../kit/permissions';
import { OrganizationType } from './organization';

const Viewer = builder.objectRef<Actor>('Viewer').implement({
  description: 'The person or API key that is calling.',
  fields: (t) => ({
    userId: t.id({ nullable: true, description: 'Null for an API key.', resolve: ({ user }) => user?.id }),
    email: t.string({
      nullable: true,
      description: 'Null for an API key.',
      resolve: ({ user }) => user?.email,
    }),
    admin: t.exposeBoolean('admin', { description: 'Whether it may do everything in its organization.' }),
    permissions: t.stringList({
      description: 'All that it may do, in the words that operations use, such as `process:read`.',
      resolve: (actor) => PERMISSIONS.filter((permission) => can(actor, permission)),
    }),
    owesTwoFactor: t.boolean({
      description: 'Whether its organization is closed to it until it turns on two-factor authentication.',
      resolve: ({ owesTwoFactor }) => owesTwoFactor ?? false,
    }),
    organizations: t.field({
      type: [OrganizationType],
      description: 'All that it is a member of, by name. A key has only its own.',
      resolve: async (actor, _args, { platform }) =>
        actor.user ? organizationsOf(platform, actor.user.id) : [await organizationOf(platform, actor)],
    }),
    organization: t.field({
      type: OrganizationType,
      description: 'The organization that it acts in.',
      resolve: (actor, _args, { platform }) => organizationOf(platform, actor),
    }),
  }),
});

builder.queryField('viewer', (t) =>
  t.field({
    ...needs('caller'),
    type: Viewer,
    description: 'Who is calling.',
    resolve: (_root, _args, { actor }) => actor,
  }),
);
