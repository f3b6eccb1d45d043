import {
  keyOfStep,
  readStepInputs,
  readStepOutputs,
  readStepRequests,
} from '@/domain/automation/runs/step-data';
import type { NodeState } from '@/domain/automation/runs/step-queries';
import { parsePath } from '@/domain/automation/runs/step-rows';
import { jsonOrNull } from '@/graphql/kit/fields';
import { type Failure, LOG_LEVELS, type LogLevel, type LogLine } from '@/model/run';
import type { StepRef } from '@/model/step';
import { builder } from '../kit/builder';
import { batchBy } from '../kit/context';
import { time, timeOrNull } from '../kit/fields';
import { enumValues, StepStatusType, StepType } from '../kit/refs';

const inputs = batchBy('key', readStepInputs);
const requests = batchBy('key', readStepRequests);
const outputs = batchBy('key', readStepOutputs);

export const FailureType = builder.objectRef<Failure>('RunError').implement({
  description: 'Why a run or a step failed.',
  fields: (t) => ({
    message: t.exposeString('message', { description: 'What went wrong.' }),
    node: t.exposeString('node', { description: 'The id of the node where it went wrong.' }),
    code: t.exposeString('code', {
      description: 'A short name for the kind of failure, such as `HTTP_503`.',
    }),
  }),
});

export const LogLevelType = builder.enumType('LogLevel', {
  description: 'How much a line matters.',
  values: enumValues<LogLevel>(LOG_LEVELS),
});

export const LogLineType = builder.objectRef<LogLine>('LogLine').implement({
  description: "A line of a step's log.",
  fields: (t) => ({
    at: t.field({ type: 'DateTime', description: 'When it was written.', resolve: ({ at }) => new Date(at) }),
    level: t.expose('level', { type: LogLevelType, description: 'How much it matters.' }),
    message: t.exposeString('message', { description: 'Its text.' }),
  }),
});

export const StepRefType = builder.objectRef<StepRef>('StepRef').implement({
  description: 'Names one step of a run.',
  fields: (t) => ({
    node: t.exposeString('node', { description: "The node's id." }),
    path: t.exposeIntList('path', { description: 'Its index in each loop around it, outermost first.' }),
  }),
});

export const NodeStateType = builder.objectRef<NodeState>('NodeState').implement({
  description: 'How one node has fared in a run, over all its steps.',
  fields: (t) => ({
    node: t.exposeString('node', { description: "The node's id." }),
    status: t.expose('status', {
      type: StepStatusType,
      description: 'The most pressing status among its steps.',
    }),
    path: t.exposeIntList('path', { description: 'The path of a step that has this status.' }),
    stepCount: t.exposeInt('stepCount', { description: 'More than one only inside a loop.' }),
    ports: t.exposeStringList('ports', { description: 'The ports that it has delivered by.' }),
  }),
});

StepType.implement({
  description: 'One turn of one node.',
  fields: (t) => ({
    node: t.exposeString('node', { description: "The node's id." }),
    path: t.intList({
      description: 'Its index in each loop around it, outermost first.',
      resolve: ({ path }) => parsePath(path),
    }),
    status: t.expose('status', { type: StepStatusType, description: 'Where it stands.' }),
    attempts: t.exposeInt('attempts', { description: 'How often it has been tried.' }),
    ports: t.exposeStringList('ports', { description: 'The ports that it delivers by.' }),
    input: t.field({
      ...jsonOrNull('Its `$input`.'),
      resolve: async (step, _args, { load }) => (await load(inputs, keyOfStep(step)))?.value,
    }),
    request: t.field({
      ...jsonOrNull(
        'What its last attempt sent to another system, or tried to, without secrets. For `http`, `{ method, url, headers, body }`.',
      ),
      resolve: async (step, _args, { load }) => (await load(requests, keyOfStep(step)))?.value,
    }),
    output: t.field({
      ...jsonOrNull('What it put out.'),
      resolve: async (step, _args, { load }) => (await load(outputs, keyOfStep(step)))?.value,
    }),
    error: t.expose('error', {
      type: FailureType,
      nullable: true,
      description: 'Why its last attempt failed.',
    }),
    details: t.field({
      ...jsonOrNull('What explains its result, such as the comparisons of a rule.'),
      resolve: ({ bookkeeping }) => bookkeeping.details,
    }),
    logs: t.field({ type: [LogLineType], description: 'Its log.', resolve: ({ logs }) => logs ?? [] }),
    startedAt: t.expose('startedAt', time('When its first attempt began.')),
    wakeAt: t.expose('wakeAt', timeOrNull('When its wait ends.')),
    finishedAt: t.expose('finishedAt', timeOrNull('When it ended.')),
  }),
});
