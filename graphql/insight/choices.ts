import { type ChoiceList, listChoices, MAX_CHOICES } from '@/domain/insight/choices/list';
import type { Choice } from '@/model/choices';
import { builder } from '../kit/builder';
import { orNull } from '../kit/fields';
import { needs } from '../kit/permissions';

const ChoiceType = builder.objectRef<Choice>('Choice').implement({
  description: "One thing that a node's field can be set to.",
  fields: (t) => ({
    value: t.exposeString('value', { description: 'What the process file holds.' }),
    label: t.string({ description: 'What people see.', resolve: ({ label, value }) => label ?? value }),
    detail: t.exposeString('detail', orNull("More, such as a column's type.")),
    hasChildren: t.boolean({
      description: 'In a tree: more are listed when it is given as `parent`.',
      resolve: ({ hasChildren }) => hasChildren ?? false,
    }),
    isFolder: t.boolean({
      description: 'In a tree: it only holds others, and cannot be chosen.',
      resolve: ({ isFolder }) => isFolder ?? false,
    }),
  }),
});

const ChoiceListType = builder.objectRef<ChoiceList>('ChoiceList').implement({
  description: 'The choices for a field.',
  fields: (t) => ({
    nodes: t.expose('nodes', { type: [ChoiceType], description: `The first ${MAX_CHOICES}.` }),
    hasMore: t.exposeBoolean('hasMore', { description: 'Whether `search` would find others.' }),
  }),
});

builder.queryFields((t) => ({
  choices: t.field({
    ...needs('member'),
    type: ChoiceListType,
    description: "What a node's field can be set to. Each source also asks for a permission of its own.",
    args: {
      source: t.arg.string({ required: true, description: 'Such as `sql.tables`.' }),
      given: t.arg({ type: 'JSON', description: 'The fields that it depends on, such as `connection`.' }),
      search: t.arg.string({ description: 'Only those whose label holds this.' }),
    },
    resolve: (_root, request, { platform, actor }) => listChoices(platform, actor, request),
  }),
}));
