import { signAccessToken } from '@/domain/access/accounts/access-tokens';
import { requirePermission } from '@/domain/access/actor';
import {
  addOrganization,
  type Organization,
  PROJECT_STATUSES,
  switchOrganization,
  updateOrganization,
} from '@/domain/access/organizations/organizations';
import { builder } from '../kit/builder';
import { orNull } from '../kit/fields';
import { withInput } from '../kit/operations';
import { needs } from '../kit/permissions';
import { enumValues } from '../kit/refs';

const ProjectStatus = builder.enumType('ProjectStatus', {
  description: "A label for where an organization's work stands. It stops nothing.",
  values: enumValues(PROJECT_STATUSES),
});

export const OrganizationType = builder.objectRef<Organization>('Organization').implement({
  description: 'A tenant. Everything else belongs to one.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', { description: 'Its name.' }),
    description: t.exposeString('description', orNull('What it is.')),
    projectStatus: t.expose('projectStatus', { type: ProjectStatus, description: 'Where its work stands.' }),
    logoUrl: t.exposeString('logoUrl', orNull('Shown beside its name.')),
    backgroundUrl: t.exposeString('backgroundUrl', orNull('Shown at the top of its page.')),
    requiresTwoFactor: t.exposeBoolean('requiresTwoFactor', {
      description: 'Whether it is closed to members without two-factor authentication.',
    }),
  }),
});

const UpdateOrganizationInput = builder.inputType('UpdateOrganizationInput', {
  description: 'What is left out stays as it is.',
  fields: (t) => ({
    name: t.string({ description: 'Its name.' }),
    description: t.string({ description: 'What it is; null clears it.' }),
    projectStatus: t.field({ type: ProjectStatus, description: 'Where its work stands.' }),
    logoUrl: t.string({ description: 'An HTTPS address; null clears it.' }),
    backgroundUrl: t.string({ description: 'An HTTPS address; null clears it.' }),
    requiresTwoFactor: t.boolean({ description: 'Closes it to members without two-factor authentication.' }),
  }),
});

const Switch = builder
  .objectRef<{ organization: Organization; accessToken: string | null }>('OrganizationSwitch')
  .implement({
    description: 'A session that has moved.',
    fields: (t) => ({
      organization: t.expose('organization', { type: OrganizationType, description: 'Where it is now.' }),
      accessToken: t.exposeString(
        'accessToken',
        orNull('Replaces the one before. Null in a browser, whose cookie stays good.'),
      ),
    }),
  });

builder.mutationFields((t) => ({
  updateOrganization: t.field({
    ...needs('admin'),
    ...withInput(OrganizationType, UpdateOrganizationInput, updateOrganization),
    description: "Changes the caller's organization.",
  }),
  createOrganization: t.field({
    ...needs('person'),
    type: OrganizationType,
    description: 'Makes an organization whose admin is the caller, who must be an admin where they are now.',
    args: { name: t.arg.string({ required: true }) },
    resolve(_root, input, { platform, person }) {
      // Or any member could give themselves a place to run processes in, and reach what the installation may reach.
      requirePermission(person, 'admin');
      return addOrganization(platform, person, input);
    },
  }),
  switchOrganization: t.field({
    ...needs('person'),
    type: Switch,
    description:
      "Moves the session to another of the caller's organizations. A browser's open tabs stay where they are.",
    args: { id: t.arg.id({ required: true }) },
    async resolve(_root, { id }, { platform, person, visit }) {
      const organization = await switchOrganization(platform, person, id);
      const session = { ...person.session, userId: person.user.id, organizationId: organization.id };
      return {
        organization,
        accessToken: session.kind === 'api' ? await signAccessToken(visit.signingKey, session) : null,
      };
    },
  }),
}));
