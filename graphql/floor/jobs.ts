import { type LineUp, type Part, previewJob, whyItCannotStart } from '@/domain/floor/jobs/line-up';
import { findHolders, findJobs, type Job, listJobs } from '@/domain/floor/jobs/queries';
import { startJob } from '@/domain/floor/jobs/start';
import { stopJob } from '@/domain/floor/jobs/stop';
import { type JobReader, STOP_REASONS } from '@/model/places/job';
import { builder } from '../kit/builder';
import { batchBy } from '../kit/context';
import { linked, linkedOrNull, time, timeOrNull } from '../kit/fields';
import { byId } from '../kit/operations';
import { connectionOf, pageArguments } from '../kit/page';
import { needs } from '../kit/permissions';
import { DeviceType, devicesById } from './device';
import { FacilityType, facilitiesById } from './facilities';
import { JobTypeType } from './recipes';

const jobsById = batchBy('id', findJobs);
const holders = batchBy('deviceId', findHolders);

const StopReasonType = builder.enumType('JobStopReason', {
  description: '`READER_REFUSED` means that a reader would not take its configuration as the job started.',
  values: STOP_REASONS,
});

const JobReaderType = builder.objectRef<JobReader>('JobReader').implement({
  description: 'A reader that a job was started with.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'Its name at that time.' }),
    configurationName: t.exposeString('configurationName', { description: 'What it was given.' }),
    device: t.field({
      ...linkedOrNull(DeviceType, devicesById, 'deviceId'),
      description: 'Null if it has been deleted.',
    }),
  }),
});

const JobType = builder.objectRef<Job>('Job').implement({
  description: 'A recipe at work on the readers of a facility.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    recipeName: t.exposeString('recipeName', { description: 'The recipe that it was started with.' }),
    type: t.expose('type', { type: JobTypeType, description: 'How it finds zones.' }),
    facility: t.field({
      ...linked(FacilityType, facilitiesById, 'facilityId'),
      description: 'Where it runs.',
    }),
    readers: t.expose('readers', { type: [JobReaderType], description: 'Its readers, by name.' }),
    running: t.boolean({
      description: 'Whether it holds its readers.',
      resolve: ({ stoppedAt }) => !stoppedAt,
    }),
    startedAt: t.expose('startedAt', time('When it started.')),
    endsAt: t.expose('endsAt', timeOrNull('When it is to stop by itself.')),
    stoppedAt: t.expose('stoppedAt', timeOrNull('When it stopped.')),
    stopReason: t.expose('stopReason', {
      type: StopReasonType,
      nullable: true,
      description: 'Why it stopped.',
    }),
  }),
});

const PartType = builder.objectRef<Part>('JobPreviewReader').implement({
  description: 'What a job would do with one reader.',
  fields: (t) => ({
    deviceId: t.exposeID('deviceId', { description: "The device's id." }),
    name: t.exposeString('name', { description: 'Its name.' }),
    configurationName: t.exposeString('configurationName', { description: 'What it would be given.' }),
    problems: t.exposeStringList('problems', { description: 'Each keeps the job from starting.' }),
    warnings: t.exposeStringList('warnings', { description: 'The job would start despite these.' }),
  }),
});

const PreviewType = builder.objectRef<LineUp>('JobPreview').implement({
  description: 'A recipe, checked against the readers of a facility.',
  fields: (t) => ({
    readers: t.expose('parts', {
      type: [PartType],
      description: 'Those that the recipe gives a configuration.',
    }),
    obstacle: t.string({
      nullable: true,
      description: 'Why the job cannot start, if it cannot.',
      resolve: whyItCannotStart,
    }),
  }),
});

builder.objectField(DeviceType, 'job', (t) =>
  t.field({
    type: JobType,
    nullable: true,
    description: 'The running job that holds it, and whose configuration is laid over its settings.',
    resolve: async ({ id }, _args, { load }) => (await load(holders, id))?.job,
  }),
);

builder.queryFields((t) => ({
  job: t.field({
    ...needs('device:read'),
    type: JobType,
    nullable: true,
    description: 'The job with this id.',
    args: { id: t.arg.id({ required: true }) },
    resolve: (_root, { id }, { load }) => load(jobsById, id.toLowerCase()),
  }),
  jobs: t.field({
    ...needs('device:read'),
    type: connectionOf(JobType),
    description: "The organization's jobs, the newest first.",
    args: {
      ...pageArguments(),
      running: t.arg.boolean({ description: 'Only those that run, or that do not.' }),
    },
    resolve: (_root, request, { platform, actor }) => listJobs(platform, actor, request),
  }),
  jobPreview: t.field({
    ...needs('device:read'),
    type: PreviewType,
    description: 'What `startJob` would do. It changes nothing.',
    args: { facilityId: t.arg.id({ required: true }), recipeId: t.arg.id({ required: true }) },
    resolve: (_root, { facilityId, recipeId }, { platform, actor }) =>
      previewJob(platform, actor, facilityId, recipeId),
  }),
}));

builder.mutationFields((t) => ({
  startJob: t.field({
    ...needs('device:write'),
    type: JobType,
    description:
      'Starts a job. Refused if a reader lacks what its configuration asks for, or another job holds it.',
    args: {
      facilityId: t.arg.id({ required: true }),
      recipeId: t.arg.id({ required: true }),
      durationSeconds: t.arg.int({ description: 'Without this, it runs until it is stopped.' }),
    },
    resolve: (_root, input, { platform, actor }) => startJob(platform, actor, input),
  }),
  stopJob: t.field({
    ...needs('device:write'),
    ...byId(JobType, stopJob),
    description: 'Stops a job, and gives its readers their own settings back.',
  }),
}));
