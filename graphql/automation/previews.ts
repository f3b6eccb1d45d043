import { MAX_TEST_SECONDS, type TestResult, type TestStep } from '@/domain/automation/previews/harness';
import { testNode } from '@/domain/automation/previews/test-node';
import { testProcess } from '@/domain/automation/previews/test-process';
import { jsonOrNull } from '@/graphql/kit/fields';
import { builder } from '../kit/builder';
import { needs } from '../kit/permissions';
import { RunStatusType, StepStatusType } from '../kit/refs';
import { FileType } from '../resources/files';
import { FailureType, LogLineType } from './step';

const MAX_STEPS_SHOWN = 1_000;
const DEFAULT_TEST_SECONDS = 30;

const TestMode = builder.enumType('TestMode', {
  description: 'What a test does about nodes that reach other systems. No test ever waits.',
  values: {
    HOLD_EFFECTS: { description: 'They do not run, and give an example of their output.' },
    LIVE: { description: 'They run, with all their effects.' },
  },
});

const PinnedError = builder.inputType('PinnedError', {
  description: 'A failure to pretend.',
  fields: (t) => ({
    message: t.string({ required: true, description: 'Becomes `$error.message`.' }),
    code: t.string({ description: 'Becomes `$error.code`. `PINNED` unless given.' }),
  }),
});

const PinInput = builder.inputType('Pin', {
  description: 'What a node is taken to give in a test, in place of running it.',
  fields: (t) => ({
    node: t.string({ required: true, description: "The node's id." }),
    output: t.field({
      type: 'JSON',
      description: 'Its output. For a loop around the node of `testNode`, its items.',
    }),
    files: t.idList({ description: 'The ids of the files that it puts out.' }),
    port: t.string({ description: 'The port that it delivers by. Its first unless given.' }),
    error: t.field({ type: PinnedError, description: 'Makes it fail instead.' }),
  }),
});

const TestStepType = builder.objectRef<TestStep>('TestStep').implement({
  description: 'One turn of one node in a test.',
  fields: (t) => ({
    node: t.exposeString('node', { description: "The node's id." }),
    path: t.exposeIntList('path', { description: 'Its index in each loop around it, outermost first.' }),
    status: t.expose('status', { type: StepStatusType, description: 'How it ended.' }),
    input: t.field({
      ...jsonOrNull('Its `$input`.'),
      resolve: async (step) => (await step.readInput()).value,
    }),
    inputFiles: t.field({
      type: [FileType],
      description: 'The files that came with its input.',
      resolve: async (step) => (await step.readInput()).files,
    }),
    files: t.field({
      type: [FileType],
      description: 'The files that it put out or passed on. Those that a test makes go after a day.',
      resolve: ({ output }) => output?.files ?? [],
    }),
    output: t.field({
      ...jsonOrNull('What it put out.'),
      resolve: ({ output }) => output?.value,
    }),
    request: t.expose(
      'request',
      jsonOrNull('What it sent, or would have sent if it was held back. As `Step.request`.'),
    ),
    ports: t.exposeStringList('ports', { description: 'The ports that it delivered by.' }),
    details: t.expose('details', jsonOrNull('What explains its result.')),
    logs: t.expose('logs', { type: [LogLineType], description: 'Its log.' }),
    error: t.expose('error', { type: FailureType, nullable: true, description: 'Why it failed.' }),
    pinned: t.exposeBoolean('pinned', { description: 'Whether its result was pinned.' }),
    heldBack: t.exposeBoolean('heldBack', {
      description: 'Whether it was kept from having an effect or waiting.',
    }),
  }),
});

const TestResultType = builder.objectRef<TestResult>('TestResult').implement({
  description: 'How a test went. Nothing of it is stored but its files.',
  fields: (t) => ({
    status: t.expose('status', {
      type: RunStatusType,
      description: '`SUCCEEDED`, `FAILED`, or `CANCELLED` if its time ran out.',
    }),
    output: t.expose(
      'output',
      jsonOrNull('The output of the one node, or the result of what ran of the process.'),
    ),
    error: t.expose('error', { type: FailureType, nullable: true, description: 'Why it failed.' }),
    steps: t.field({
      type: [TestStepType],
      description: 'The first 1,000 of its steps, or of those of one node, in the order in which they began.',
      args: { node: t.arg.string() },
      resolve: ({ steps }, { node }) =>
        steps.filter((step) => !node || step.node === node).slice(0, MAX_STEPS_SHOWN),
    }),
    stepCount: t.int({ description: 'How many steps it took in all.', resolve: ({ steps }) => steps.length }),
  }),
});

builder.mutationFields((t) => {
  const sharedArguments = () => ({
    processId: t.arg.id({ description: 'The process whose draft is tested, unless there is a `file`.' }),
    file: t.arg({ type: 'JSON', description: 'A process file, which need not be saved or finished.' }),
    files: t.arg.idList({
      description: 'Files that come with the input: of a run, or from `POST /api/v1/samples?name=`.',
    }),
    pinned: t.arg({ type: [PinInput], description: 'Nodes whose results are given.' }),
    mode: t.arg({ type: TestMode, required: true, defaultValue: 'HOLD_EFFECTS' }),
    timeoutSeconds: t.arg.int({
      required: true,
      defaultValue: DEFAULT_TEST_SECONDS,
      description: `At most ${MAX_TEST_SECONDS}.`,
    }),
  });
  return {
    testNode: t.field({
      ...needs('process:write'),
      type: TestResultType,
      description: 'Runs one node in memory, with its bodies if it owns any. It makes no run.',
      args: {
        ...sharedArguments(),
        node: t.arg.string({ required: true, description: "The node's id." }),
        input: t.arg({
          type: 'JSON',
          description:
            "Its `$input`. Without this, what is pinned for its senders, or else the trigger's `sample`.",
        }),
        variables: t.arg({ type: 'JSON', description: "The run's variables, by name." }),
      },
      resolve: (_root, { mode, variables, ...request }, { platform, actor, signal }) =>
        testNode(platform, actor, { ...request, variables: variables ?? {}, live: mode === 'LIVE', signal }),
    }),
    testProcess: t.field({
      ...needs('process:write'),
      type: TestResultType,
      description: 'Runs a process in memory from its trigger. It makes no run.',
      args: {
        ...sharedArguments(),
        upTo: t.arg.string({ description: 'Only this node, and what runs before it.' }),
        input: t.arg({ type: 'JSON', description: "The trigger's output. Its `sample` unless given." }),
      },
      resolve: (_root, { mode, upTo, ...request }, { platform, actor, signal }) =>
        testProcess(platform, actor, { ...request, upTo: upTo ?? undefined, live: mode === 'LIVE', signal }),
    }),
  };
});
