import { needsSetup } from '@/domain/access/organizations/creation';
import { completeSetup, type SetupResult } from '@/domain/automation/onboarding/setup';
import { findQueueReason } from '@/domain/automation/workers/queue-reason';
import { builder } from '../kit/builder';
import { needs } from '../kit/permissions';

builder.queryFields((t) => ({
  needsSetup: t.boolean({
    ...needs('public'),
    description: 'Whether the first organization has yet to be created.',
    resolve: (_root, _args, { platform }) => needsSetup(platform.db),
  }),
  queueReason: t.string({
    ...needs('member'),
    nullable: true,
    description: 'Why durable runs are queueing, or null while all is well.',
    resolve: (_root, _args, { platform }) => findQueueReason(platform),
  }),
}));

const SetupInput = builder.inputType('SetupInput', {
  description: 'The first organization and its admin.',
  fields: (t) => ({
    token: t.string({ required: true, description: 'From the link that `millrace start` printed.' }),
    organizationName: t.string({ required: true, description: "The organization's name." }),
    email: t.string({ required: true, description: "The admin's address." }),
    password: t.string({ required: true, description: 'At least 8 characters.' }),
  }),
});

const SetupResultType = builder.objectRef<SetupResult>('SetupResult').implement({
  description: 'What a new installation comes with.',
  fields: (t) => ({
    exampleProcessId: t.exposeID('exampleProcessId', { description: 'A published process to try.' }),
    exampleKey: t.exposeString('exampleKey', {
      description: 'An API key for that process only, shown this once.',
    }),
  }),
});

builder.mutationField('completeSetup', (t) =>
  t.field({
    ...needs('public'),
    type: SetupResultType,
    description: 'Uses the one-time link to create the first organization.',
    args: { input: t.arg({ type: SetupInput, required: true }) },
    resolve: (_root, { input }, { platform, visit }) => completeSetup(platform.db, input, visit.from),
  }),
);
