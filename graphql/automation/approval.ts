import { answerApproval, answerByLink, mayAnswer, openLink } from '@/domain/automation/approvals/answering';
import { approvalUrlOf } from '@/domain/automation/approvals/links';
import {
  APPROVAL_STATUSES,
  type Approval,
  findApproval,
  listApprovals,
} from '@/domain/automation/approvals/queries';
import { parsePath } from '@/domain/automation/runs/step-rows';
import type { Json } from '@/lib/json';
import { processesById } from '../kit/batches';
import { builder } from '../kit/builder';
import { linked, time } from '../kit/fields';
import { byId } from '../kit/operations';
import { connectionOf, pageArguments } from '../kit/page';
import { needs } from '../kit/permissions';
import { enumValues, ProcessType } from '../kit/refs';

const ApprovalStatus = builder.enumType('ApprovalStatus', {
  description: 'An approval is `WITHDRAWN` when its step is cancelled.',
  values: enumValues(APPROVAL_STATUSES),
});

const Question = builder.interfaceRef<Approval>('Question').implement({
  description: 'What an `approval` step asks.',
  fields: (t) => ({
    status: t.expose('status', { type: ApprovalStatus, description: 'Where it stands.' }),
    message: t.string({ description: 'What is to be decided.', resolve: ({ question }) => question.message }),
    fields: t.field({
      type: 'JSON',
      description: "The node's `fields`.",
      resolve: ({ question }) => question.fields as Json,
    }),
    createdAt: t.expose('createdAt', time('When it was asked.')),
    expiresAt: t.expose('expiresAt', time('When it times out.')),
  }),
});

const LinkedApproval = builder.objectRef<Approval>('LinkedApproval').implement({
  description: 'As much of an approval as the holder of its link may see.',
  interfaces: [Question],
});

const ApprovalType = builder.objectRef<Approval>('Approval').implement({
  description: 'A question that holds a run until someone answers it.',
  interfaces: [Question],
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    runId: t.exposeID('runId', { description: 'The run that asks.' }),
    node: t.exposeString('node', { description: 'The id of the node that asks.' }),
    process: t.field({
      ...linked(ProcessType, processesById, 'processId'),
      description: "That run's process.",
    }),
    approvers: t.stringList({
      description: 'Who may answer besides admins; empty for anyone.',
      resolve: ({ question }) => question.approvers,
    }),
    url: t.string({
      nullable: true,
      description: 'Its signed link. Null for a caller who may not answer.',
      resolve: (approval, _args, { platform, caller }) =>
        mayAnswer(caller, approval)
          ? approvalUrlOf(platform.db, { ...approval, path: parsePath(approval.path) })
          : null,
    }),
    answeredBy: t.string({
      nullable: true,
      description: 'An address, `API key` or `link`.',
      resolve: ({ answer }) => answer?.by,
    }),
    comment: t.string({
      nullable: true,
      description: 'What came with the answer.',
      resolve: ({ answer }) => answer?.comment,
    }),
  }),
});

const AnswerInput = builder.inputType('ApprovalAnswer', {
  description: 'An answer to an approval.',
  fields: (t) => ({
    approve: t.boolean({ required: true, description: 'False rejects.' }),
    comment: t.string({ description: 'Why.' }),
    values: t.field({ type: 'JSON', description: 'An object with a value for each of its `fields`.' }),
  }),
});

builder.queryFields((t) => ({
  approvals: t.field({
    ...needs('process:read'),
    type: connectionOf(ApprovalType),
    description: "The organization's approvals, newest first.",
    args: {
      status: t.arg({ type: ApprovalStatus }),
      runId: t.arg.id(),
      processId: t.arg.id(),
      ...pageArguments(),
    },
    resolve: (_root, request, { platform, actor }) => listApprovals(platform, actor, request),
  }),
  approval: t.field({
    ...needs('process:read'),
    ...byId(ApprovalType, findApproval),
    nullable: true,
    description: 'The approval with this id.',
  }),
  linkedApproval: t.field({
    ...needs('public'),
    type: LinkedApproval,
    description: 'The approval of a signed link. `token` is the last part of its path.',
    args: { token: t.arg.string({ required: true }) },
    resolve: (_root, { token }, { platform, caller }) => openLink(platform, caller, token),
  }),
}));

builder.mutationFields((t) => ({
  answerApproval: t.field({
    ...needs('process:run'),
    type: ApprovalType,
    description: 'Approves or rejects. Any answer after the first fails with `CONFLICT`.',
    args: { id: t.arg.id({ required: true }), answer: t.arg({ type: AnswerInput, required: true }) },
    resolve: (_root, { id, answer }, { platform, actor }) => answerApproval(platform, actor, id, answer),
  }),
  answerLinkedApproval: t.field({
    ...needs('public'),
    type: LinkedApproval,
    description: 'Like `answerApproval`, for the holder of a signed link.',
    args: { token: t.arg.string({ required: true }), answer: t.arg({ type: AnswerInput, required: true }) },
    resolve: (_root, { token, answer }, { platform, caller }) =>
      answerByLink(platform, caller, token, answer),
  }),
}));
