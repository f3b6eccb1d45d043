import {
  beginTwoFactor,
  disableTwoFactor,
  enableTwoFactor,
  regenerateBackupCodes,
  type TwoFactorSetup,
  type TwoFactorState,
  twoFactorOf,
} from '@/domain/access/accounts/two-factor';
import { builder } from '../kit/builder';
import { needs } from '../kit/permissions';

const TwoFactor = builder.objectRef<TwoFactorState>('TwoFactor').implement({
  description: "A person's second factor.",
  fields: (t) => ({
    isOn: t.exposeBoolean('isOn', { description: 'Whether signing in asks for a code.' }),
    backupCodesLeft: t.exposeInt('backupCodesLeft', { description: 'How many backup codes are unused.' }),
  }),
});

const Setup = builder.objectRef<TwoFactorSetup>('TwoFactorSetup').implement({
  description: 'What an authenticator app needs.',
  fields: (t) => ({
    uri: t.exposeString('uri', { description: 'The `otpauth:` address to show as a QR code.' }),
    secret: t.exposeString('secret', { description: 'The same secret, in base 32, to type in.' }),
  }),
});

builder.queryField('twoFactor', (t) =>
  t.field({
    ...needs('person'),
    type: TwoFactor,
    description: "The caller's second factor.",
    resolve: (_root, _args, { platform, person }) => twoFactorOf(platform, person),
  }),
);

builder.mutationFields((t) => ({
  beginTwoFactor: t.field({
    ...needs('person'),
    type: Setup,
    description: 'Makes a secret, which `enableTwoFactor` puts to use.',
    args: { password: t.arg.string({ required: true }) },
    resolve: (_root, { password }, { platform, person }) => beginTwoFactor(platform, person, password),
  }),
  enableTwoFactor: t.stringList({
    ...needs('person'),
    description:
      "Turns it on with a first code, and ends the caller's other sessions. Gives the backup codes, this once.",
    args: { code: t.arg.string({ required: true }) },
    resolve: (_root, { code }, { platform, person }) => enableTwoFactor(platform, person, code),
  }),
  regenerateBackupCodes: t.stringList({
    ...needs('person'),
    description: 'Gives new backup codes, and voids the old.',
    args: { password: t.arg.string({ required: true }) },
    resolve: (_root, { password }, { platform, person }) => regenerateBackupCodes(platform, person, password),
  }),
  disableTwoFactor: t.boolean({
    ...needs('person'),
    description: 'Turns it off. An organization that requires it is then closed to the caller.',
    args: { password: t.arg.string({ required: true }) },
    resolve: (_root, { password }, { platform, person }) =>
      disableTwoFactor(platform, person, password).then(() => true),
  }),
}));
