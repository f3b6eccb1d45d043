import { cpSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { readLoadLimits } from '@/runtime/settings/limits';
import { deviceApi } from '../dock-door';
import { startInstallation } from '../installation';
import { disrupterOf } from './disruptions';
import { persistently, TIMEOUT_MS } from './persistently';
import { CALM_TRIALS, type Disruption, type Phase, planChaos, type Trial } from './plan';
import { DEFINITION, DEVICE_KINDS, processFiles } from './processes';
import { startReceivers } from './receivers';
import { openRecords } from './records';
import { callWebhook, openSensor } from './senders';
import { judge } from './verdict';
import { startWitness } from './witness';

// Trials are sent as others end, so that disruptions meet runs at every stage, and not just a long queue.
const MAX_UNFINISHED = 120;
const SEND_EVERY_MS = 25;
const LOOK_EVERY_MS = 250;

async function setUp(api, targetUrl: string) {
  await api.graphql(
    'mutation ($definition: JSON!) { createDeviceDefinition(definition: $definition) { name } }',
    {
      definition: DEFINITION,
    },
  );
  // The broker may still be starting.
  const { credentials } = await persistently(() =>
    deviceApi(api).createDevice({ definition: DEFINITION.name }),
  );
  const processes = {};
  for (const file of processFiles(targetUrl)) processes[file.name] = await api.push(file);
  return { credentials, processes };
}

/** Every run with its steps, as the API shows it, by its process and label. */
async function readRuns(api, processes) {
  const query = `query ($id: ID, $after: String) {
    runs(processId: $id, first: 100, after: $after) { nodes { id } pageInfo { hasNextPage endCursor } }
  }`;
  const found = [];
  for (const [process, { id }] of Object.entries(processes)) {
    for (let page = { hasNextPage: true, endCursor: null }; page.hasNextPage; ) {
      const { runs } = await persistently(() => api.graphql(query, { id, after: page.endCursor }));
      for (const run of runs.nodes) found.push({ process, ...(await persistently(() => api.run(run.id))) });
      page = runs.pageInfo;
    }
  }
  return Map.groupBy(found, ({ process, input }) => `${process} ${input.label}`);
}

function keepLogs(data: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-chaos-'));
  cpSync(join(data, 'logs'), folder, { recursive: true });
  return folder;
}

/** Starts an installation, runs each shape of trial in calm, and then the plan. The report lists every fault. */
export async function runChaos({ say = () => {}, ...options }) {
  const phases = planChaos(options);
  const trials = phases.flatMap((phase) => phase.trials);
  const faults: string[] = [];
  await using installation = await startInstallation({ AMQP_URL: '' });
  if (!installation.pids().rabbitmq) throw new Error('Install RabbitMQ first: apt install rabbitmq-server');
  await using records = openRecords(installation.data);
  await using witness = await startWitness(records, faults);
  const api = await installation.createOrganization();
  await using receivers = await startReceivers(api);
  const { credentials, processes } = await setUp(api, witness.url);
  await using sensor = openSensor(credentials);

  const replies = new Map();
  let sent = 0;
  let finished = 0;

  async function send(trial: Trial): Promise<void> {
    sent += 1;
    if (DEVICE_KINDS.includes(trial.kind)) await sensor.send(trial);
    else replies.set(trial.label, await callWebhook(api, processes[trial.kind], trial, faults));
  }

  /** Gives false if runs have stopped ending. */
  async function untilUnfinishedAre(most: number): Promise<boolean> {
    for (let giveUpAt = Date.now() + TIMEOUT_MS; sent - finished > most; await setTimeout(LOOK_EVERY_MS)) {
      const before = finished;
      finished = await records.countFinished();
      if (finished > before) giveUpAt = Date.now() + TIMEOUT_MS;
      if (Date.now() > giveUpAt) return false;
    }
    return true;
  }

  const disrupt = disrupterOf(installation.data);

  async function disruptLater(disruption: Disruption): Promise<void> {
    await setTimeout(disruption.delayMs);
    await disrupt(disruption);
    const { action, part } = disruption;
    say(`Did ${action} ${part}, with ${sent - CALM_TRIALS.length} of ${trials.length} runs sent.`);
  }

  async function drive({ trials, disruptions }: Phase, window: number): Promise<void> {
    const begun = [];
    const begin = (work) => begun.push(work.catch((error) => faults.push(error.message)));
    for (let count = 0; count <= trials.length && (await untilUnfinishedAre(window)); count += 1) {
      for (const each of disruptions) if (each.afterTrials === count) begin(disruptLater(each));
      if (count < trials.length) begin(send(trials[count]));
      await setTimeout(SEND_EVERY_MS);
    }
    await Promise.all([...begun, untilUnfinishedAre(0)]);
  }

  say('Running each kind of process in calm…');
  await drive({ trials: CALM_TRIALS, disruptions: [] }, CALM_TRIALS.length);
  const startedAt = Date.now();
  for (const phase of phases)
    await drive(phase, Math.min(MAX_UNFINISHED, Math.ceil(phase.trials.length / 3)));
  const seconds = Math.round((Date.now() - startedAt) / 1000);

  say('Comparing every run with the calm ones…');
  const runs = await readRuns(api, processes);
  const calls = witness.stepsByLabel();
  const delivered = await receivers.readLabels();
  const countIn = (labels) => (label) => labels.filter((each) => each === label).length;
  faults.push(
    ...judge([...CALM_TRIALS, ...trials], {
      runsOf: (process, label) => runs.get(`${process} ${label}`) ?? [],
      callsOf: (label) => calls.get(label) ?? [],
      repeatsOf: countIn(witness.repeated),
      deliveriesOf: countIn(delivered),
      replyTo: (label) => replies.get(label),
    }),
  );
  const ofPlan = [...runs.values()].flat().filter(({ input }) => input.label.startsWith('chaos-'));
  const tally = (items, keyOf) =>
    Object.fromEntries([...Map.groupBy(items, keyOf)].map(([key, { length }]) => [key, length]));
  return {
    seed: options.seed,
    seconds,
    inlineMs: readLoadLimits(process.env).inlineMs,
    disruptions: tally(
      phases.flatMap((phase) => phase.disruptions),
      ({ action, part }) => `${action} ${part}`,
    ),
    runs: tally(ofPlan, ({ process, status }) => `${process} ${status}`),
    callsRepeatedInFlight: witness.repeated.length,
    rowsAndMails: delivered.length,
    faults,
    ...(faults.length > 0 && { logs: keepLogs(installation.data) }),
  };
}
