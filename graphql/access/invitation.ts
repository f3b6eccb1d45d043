import {
  type Invitation,
  type IssuedInvitation,
  inviteMember,
  listInvitations,
  revokeInvitation,
} from '@/domain/access/organizations/invitations';
import {
  acceptInvitation,
  type LinkedInvitation,
  openInvitation,
} from '@/domain/access/organizations/joining';
import { builder } from '../kit/builder';
import { orNull, time } from '../kit/fields';
import { byId, paged } from '../kit/operations';
import { needs } from '../kit/permissions';

const InvitationType = builder.objectRef<Invitation>('Invitation').implement({
  description: 'An offer to join the organization, not yet accepted.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    email: t.exposeString('email', { description: 'Whom it is for.' }),
    admin: t.exposeBoolean('admin', { description: 'Whether they will be an admin.' }),
    tags: t.exposeStringList('tags', { description: 'The tags that they will have.' }),
    createdAt: t.expose('createdAt', time('When it was made.')),
    expiresAt: t.expose('expiresAt', time('When its link stops working.')),
  }),
});

const IssuedInvitationType = builder.objectRef<IssuedInvitation>('IssuedInvitation').implement({
  description: 'A new invitation.',
  fields: (t) => ({
    invitation: t.expose('invitation', { type: InvitationType, description: 'Its properties.' }),
    url: t.exposeString('url', orNull('Its link, shown this once; null if it was mailed.')),
    mailFailed: t.exposeBoolean('mailFailed', {
      description: 'Whether there is a mail server, and it did not take the mail.',
    }),
  }),
});

const LinkedInvitationType = builder.objectRef<LinkedInvitation>('LinkedInvitation').implement({
  description: 'As much of an invitation as the holder of its link may see.',
  fields: (t) => ({
    email: t.exposeString('email', { description: 'Whom it is for.' }),
    isForCaller: t.boolean({
      description: 'Whether that person is the one who is signed in.',
      resolve: ({ email }, _args, { caller }) => caller?.user?.email === email,
    }),
    organizationId: t.exposeID('organizationId', { description: 'The organization that invites.' }),
    organizationName: t.exposeString('organizationName', { description: "That organization's name." }),
  }),
});

const InviteMemberInput = builder.inputType('InviteMemberInput', {
  description: 'Whom to invite, and with what access.',
  fields: (t) => ({
    email: t.string({ required: true, description: 'Their address.' }),
    admin: t.boolean({ description: 'Whether they will be an admin.' }),
    tags: t.stringList({ description: 'Such as `process:read`.' }),
  }),
});

builder.queryFields((t) => ({
  invitations: t.field({
    ...needs('admin'),
    ...paged(InvitationType, listInvitations),
    description: 'The invitations that have not been accepted, newest first.',
  }),
  linkedInvitation: t.field({
    ...needs('public'),
    type: LinkedInvitationType,
    description: 'The invitation of a link.',
    args: { token: t.arg.string({ required: true }) },
    resolve: (_root, { token }, { platform }) => openInvitation(platform, token),
  }),
}));

builder.mutationFields((t) => ({
  inviteMember: t.field({
    ...needs('admin'),
    type: IssuedInvitationType,
    description:
      'Makes a link that works once, within 7 days. It replaces an earlier one for the same address.',
    args: { input: t.arg({ type: InviteMemberInput, required: true }) },
    resolve: (_root, { input }, { platform, actor, visit }) =>
      inviteMember(platform, actor, input, visit.mailer),
  }),
  revokeInvitation: t.field({
    ...needs('admin'),
    ...byId(InvitationType, revokeInvitation),
    description: 'Withdraws an invitation.',
  }),
  acceptInvitation: t.field({
    ...needs('public'),
    type: LinkedInvitationType,
    description: 'Joins as the signed-in person that it is for, or else as a new account with this password.',
    args: { token: t.arg.string({ required: true }), password: t.arg.string() },
    resolve: (_root, input, { platform, caller, visit }) =>
      acceptInvitation(platform, caller, input, visit.from),
  }),
}));
