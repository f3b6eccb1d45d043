import { createTask, deleteTask, endTask, setDocuments } from '@/domain/floor/tasks/changes';
import {
  type LogicalPoint,
  listPoints,
  type PointReader,
  readersAt,
  removePoint,
  setPoint,
} from '@/domain/floor/tasks/points';
import {
  findTask,
  listLines,
  listTags,
  listTasks,
  type Task,
  type TaskLine,
  type TaskTag,
  watchTask,
} from '@/domain/floor/tasks/queries';
import { countsOf } from '@/domain/floor/tasks/report';
import { gtinOfEpc } from '@/lib/epc';
import type { Json } from '@/lib/json';
import { TASK_STATUSES, type TaskCounts } from '@/model/tasks';
import { builder } from '../kit/builder';
import { linked, orNull, time, timeOrNull } from '../kit/fields';
import { byId, paged } from '../kit/operations';
import { connectionOf, pageArguments } from '../kit/page';
import { needs } from '../kit/permissions';
import { enumValues } from '../kit/refs';
import { DeviceType, devicesById } from './device';

const StatusType = builder.enumType('TaskStatus', {
  description: 'Only an `OPEN` task counts tags.',
  values: enumValues(TASK_STATUSES),
});

const PointReaderType = builder.objectRef<PointReader>('PointReader').implement({
  description: 'A reader whose reads count at a logical point.',
  fields: (t) => ({
    device: t.field({ ...linked(DeviceType, devicesById, 'deviceId'), description: 'The reader.' }),
    antennas: t.exposeIntList('antennas', { description: 'Empty for all of them.' }),
  }),
});

const PointType = builder.objectRef<LogicalPoint>('LogicalPoint').implement({
  description: 'A name that a reader, or some of its antennas, is given. Several readers may have the same.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', { description: 'What tasks call it.' }),
    reader: t.field({ type: PointReaderType, description: 'What has the name.', resolve: (point) => point }),
  }),
});

const CountsType = builder.objectRef<TaskCounts>('TaskCounts').implement({
  description: 'How far a task has come, in tags.',
  fields: (t) => ({
    expected: t.exposeInt('expected', { description: 'By all its documents.' }),
    found: t.exposeInt('found', { description: 'Expected, and read.' }),
    missing: t.exposeInt('missing', { description: 'Expected, and not read.' }),
    unexpected: t.exposeInt('unexpected', { description: 'Read, and wanted by no task. It stops at 1,000.' }),
  }),
});

const LineType = builder.objectRef<TaskLine>('TaskLine').implement({
  description: 'One EPC, or a quantity of one GTIN, that a document expects.',
  fields: (t) => ({
    position: t.exposeInt('position', { description: "Its place among the task's lines, from 0." }),
    document: t.exposeString('document', orNull("The document's name.")),
    epc: t.exposeString('epc', orNull('In upper-case hex. Null if it has a GTIN.')),
    gtin: t.exposeString('gtin', orNull('In 14 digits. Null if it has an EPC.')),
    quantity: t.exposeInt('quantity', { description: 'How many are expected.' }),
    found: t.exposeInt('found', { description: 'How many have been found.' }),
  }),
});

const TagType = builder.objectRef<TaskTag>('TaskTag').implement({
  description: 'A tag that a task has met.',
  fields: (t) => ({
    epc: t.exposeString('epc', { description: 'In upper-case hex.' }),
    gtin: t.string({
      nullable: true,
      description: 'If the EPC has one.',
      resolve: ({ epc }) => gtinOfEpc(epc),
    }),
    at: t.expose('at', time('When it was read.')),
  }),
});

const TagPage = connectionOf(TagType);

const TaskType = builder.objectRef<Task>('Task').implement({
  description: 'A check of the tags that are read at a logical point against those that documents expect.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', { description: 'What people see it as.' }),
    point: t.exposeString('point', { description: 'The name of a logical point, or of a reader.' }),
    readers: t.field({
      type: [PointReaderType],
      description: 'Those at its point now.',
      resolve: async ({ point }, _args, { load }) => (await load(readersAt, point)) ?? [],
    }),
    status: t.expose('status', { type: StatusType, description: 'Where it stands.' }),
    autoComplete: t.exposeBoolean('autoComplete', {
      description: 'It completes as soon as nothing is missing.',
    }),
    runId: t.exposeID('runId', orNull('The run that created it.')),
    counts: t.field({ type: CountsType, description: 'How far it has come.', resolve: countsOf }),
    lines: t.field({
      type: connectionOf(LineType),
      description: 'What its documents expect, in their order.',
      args: {
        missing: t.arg.boolean({ description: 'Only the lines that still lack something.' }),
        ...pageArguments(),
      },
      resolve: (task, request, { platform }) => listLines(platform, task, request),
    }),
    found: t.field({
      type: TagPage,
      description: 'The expected tags that were read, by EPC.',
      args: pageArguments(),
      resolve: (task, request, { platform }) => listTags(platform, task, 'found', request),
    }),
    unexpected: t.field({
      type: TagPage,
      description: 'The tags that were read and that no task wanted, by EPC.',
      args: pageArguments(),
      resolve: (task, request, { platform }) => listTags(platform, task, 'unexpected', request),
    }),
    createdAt: t.expose('createdAt', time('When it was opened.')),
    closedAt: t.expose('closedAt', timeOrNull('When it was completed or cancelled.')),
  }),
});

const ProductInput = builder.inputType('TaskProductInput', {
  description: 'So many tags of one product, whatever their serial numbers.',
  fields: (t) => ({
    gtin: t.string({ required: true, description: 'Of 8, 12, 13 or 14 digits.' }),
    quantity: t.int({ required: true, description: 'How many.' }),
  }),
});

const DocumentInput = builder.inputType('TaskDocumentInput', {
  description: 'What an order or a delivery note expects.',
  fields: (t) => ({
    name: t.string({ description: 'Such as its number.' }),
    epcs: t.stringList({ description: 'In hex.' }),
    products: t.field({ type: [ProductInput], description: 'Quantities by GTIN.' }),
  }),
});

const CreateInput = builder.inputType('CreateTaskInput', {
  description: 'A new task.',
  fields: (t) => ({
    point: t.string({ required: true, description: 'The name of a logical point, or of a reader.' }),
    name: t.string({ description: "Without one, its first document's name, or else its point's." }),
    documents: t.field({ type: [DocumentInput], required: true, description: 'What it expects.' }),
    autoComplete: t.boolean({
      description: 'It completes as soon as nothing is missing. True unless given.',
    }),
    key: t.string({
      description:
        'With the key of an earlier task, that one is given and none is created. It is refused if its point or tags differ.',
    }),
  }),
});

builder.queryFields((t) => ({
  task: t.field({
    ...needs('device:read'),
    ...byId(TaskType, findTask),
    nullable: true,
    description: 'The task with this id.',
  }),
  tasks: t.field({
    ...needs('device:read'),
    type: connectionOf(TaskType),
    description: "The organization's tasks, the newest first.",
    args: { status: t.arg({ type: StatusType }), point: t.arg.string(), ...pageArguments() },
    resolve: (_root, request, { platform, actor }) => listTasks(platform, actor, request),
  }),
  logicalPoints: t.field({
    ...needs('device:read'),
    ...paged(PointType, listPoints),
    description:
      "The names that readers have been given, in order. A device's own name is a point without being listed.",
  }),
}));

builder.mutationFields((t) => ({
  createTask: t.field({
    ...needs('device:write'),
    type: TaskType,
    description: 'Opens a task, which counts the tags that are read from now on.',
    args: { input: t.arg({ type: CreateInput, required: true }) },
    resolve: (_root, { input }, { platform, actor }) =>
      createTask(
        platform,
        { organizationId: actor.organizationId, actor },
        { ...input, documents: input.documents as Json },
      ),
  }),
  setTaskDocuments: t.field({
    ...needs('device:write'),
    type: TaskType,
    description:
      "Replaces an open task's documents, and counts the tags that it has met against the new ones.",
    args: { id: t.arg.id({ required: true }), documents: t.arg({ type: [DocumentInput], required: true }) },
    resolve: (_root, { id, documents }, { platform, actor }) =>
      setDocuments(platform, actor, id, documents as Json),
  }),
  completeTask: t.field({
    ...needs('device:write'),
    ...byId(TaskType, (platform, actor, id) => endTask(platform, actor, id, 'completed')),
    description: 'Completes a task, even if tags are missing.',
  }),
  cancelTask: t.field({
    ...needs('device:write'),
    ...byId(TaskType, (platform, actor, id) => endTask(platform, actor, id, 'cancelled')),
    description: 'Cancels a task. Its tags are free to count for another when they are read again.',
  }),
  deleteTask: t.id({
    ...needs('device:write'),
    description: 'Deletes a task that is completed or cancelled, and gives its id.',
    args: { id: t.arg.id({ required: true }) },
    resolve: async (_root, { id }, { platform, actor }) => (await deleteTask(platform, actor, id)).id,
  }),
  setLogicalPoint: t.field({
    ...needs('device:write'),
    type: PointType,
    description: 'Puts a reader at the point of this name, or changes which of its antennas are there.',
    args: {
      name: t.arg.string({ required: true }),
      deviceId: t.arg.id({ required: true }),
      antennas: t.arg.intList({ description: 'Without any, all of them.' }),
    },
    resolve: (_root, { name, deviceId, antennas }, { platform, actor }) =>
      setPoint(platform, actor, { name, deviceId, antennas: antennas ?? [] }),
  }),
  removeLogicalPoint: t.field({
    ...needs('device:write'),
    ...byId(PointType, removePoint),
    description: 'Takes a reader away from a point. The tasks there stay open.',
  }),
}));

builder.subscriptionField('taskChanged', (t) =>
  t.field({
    ...needs('device:read'),
    type: TaskType,
    description:
      'A task as it is, and then as it changes, about three times a second at most. It ends when the task does.',
    args: { id: t.arg.id({ required: true }) },
    subscribe: (_root, { id }, { platform, actor, signal }) => watchTask(platform, actor, id, signal),
    resolve: (task) => task,
  }),
);
