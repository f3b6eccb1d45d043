import {
  changePassword,
  requestPasswordReset,
  resetPassword,
} from '@/domain/access/accounts/password-changes';
import { builder } from '../kit/builder';
import { needs } from '../kit/permissions';

builder.mutationFields((t) => ({
  changePassword: t.boolean({
    ...needs('person'),
    description: "Changes the caller's password, and ends their other sessions.",
    args: { password: t.arg.string({ required: true }), newPassword: t.arg.string({ required: true }) },
    resolve: (_root, input, { platform, person }) => changePassword(platform, person, input).then(() => true),
  }),
  requestPasswordReset: t.boolean({
    ...needs('public'),
    description:
      'Mails a link that lasts an hour. The answer is true whether or not there is such an account.',
    args: { email: t.arg.string({ required: true }) },
    resolve: (_root, input, { platform, visit }) =>
      requestPasswordReset(platform, input, visit).then(() => true),
  }),
  resetPassword: t.boolean({
    ...needs('public'),
    description: "Uses such a link to set a password, and ends all of the account's sessions.",
    args: { token: t.arg.string({ required: true }), newPassword: t.arg.string({ required: true }) },
    resolve: (_root, input, { platform, visit }) =>
      resetPassword(platform, input, visit.from).then(() => true),
  }),
}));
