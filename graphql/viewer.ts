import { type Actor, can } from '@/domain/identity/actor';
import { type Organization, organizationOf } from '@/domain/identity/organizations';
import { PERMISSIONS } from '@/model/permissions';
import { builder } from './builder';
import { needs } from './permissions';

const OrganizationType = builder.objectRef<Organization>('Organization').implement({
  description: 'A tenant. Everything else belongs to one.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', { description: 'Its name.' }),
  }),
});

const Viewer = builder.objectRef<Actor>('Viewer').implement({
  description: 'The person or API key that is calling.',
  fields: (t) => ({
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
    organization: t.field({
      type: OrganizationType,
      description: 'The organization that it acts in.',
      resolve: (actor, _args, { platform }) => organizationOf(platform, actor),
    }),
  }),
});

builder.queryField('viewer', (t) =>
  t.field({
    ...needs('member'),
    type: Viewer,
    description: 'Who is calling.',
    resolve: (_root, _args, { actor }) => actor,
  }),
);
