import { isDeepStrictEqual } from 'node:util';
import { CALM_TRIALS, type Trial } from './plan';
import { processesOf, UNSAFE_KINDS } from './processes';

const ENDED = ['SUCCEEDED', 'FAILED', 'CANCELLED'];

// These differ between any two runs. A step's attempts and log also tell of the retries that a kill cut short.
const INCIDENTAL = ['id', 'mode', 'headers', 'attempts', 'logs', 'message_id', 'thread_id'];
const UUID = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/g;

export interface Evidence {
  /** The runs, with their steps, of a process and a label. */
  runsOf(process: string, label: string): object[];
  /** The steps that called the other system. */
  callsOf(label: string): string[];
  /** How many of its calls were made again. */
  repeatsOf(label: string): number;
  /** How many rows and mails have arrived. */
  deliveriesOf(label: string): number;
  /** What the webhook answered. */
  replyTo(label: string): { runId: string; status: number; body: unknown } | undefined;
}

/** With the trial's own label blanked, so that another trial's would stand out. */
function comparable(value: unknown, { label }: Trial): unknown {
  const text = JSON.stringify(value ?? null, (key, part) => (INCIDENTAL.includes(key) ? undefined : part));
  return JSON.parse(text.replaceAll(label, 'LABEL').replace(UUID, 'ID'));
}

function* faultsOf(trial: Trial, evidence: Evidence): Generator<string> {
  const { runsOf, callsOf, repeatsOf, deliveriesOf, replyTo } = evidence;
  const calm = CALM_TRIALS.find(({ kind, size }) => kind === trial.kind && size === trial.size);
  function* compare(what: string, read: (label: string) => unknown): Generator<string> {
    const [got, wanted] = [trial, calm].map((each) => comparable(read(each.label), each));
    if (!isDeepStrictEqual(got, wanted))
      yield `differs from a calm run in ${what}: ${JSON.stringify(got)}, not ${JSON.stringify(wanted)}`;
  }

  const isUnsafe = UNSAFE_KINDS.includes(trial.kind);
  const deliveries = deliveriesOf(trial.label);
  if (deliveries > 1) yield `was delivered ${deliveries} times`;
  if (repeatsOf(trial.label) > 0 && !trial.amongKills) yield 'made a call again, though nothing was killed';

  for (const process of processesOf(trial.kind)) {
    const runs = runsOf(process, trial.label);
    if (runs.length !== 1) return yield `has ${runs.length} runs of "${process}"`;
    if (!ENDED.includes(runs[0].status)) return yield `is stuck as ${runs[0].status}, in run ${runs[0].id}`;
    if (isUnsafe && trial.amongKills && runs[0].error?.code === 'OUTCOME_UNKNOWN') return;
    yield* compare(`its run of "${process}"`, (label) => runsOf(process, label)[0]);
  }
  yield* compare('its calls', callsOf);
  if (isUnsafe && deliveries === 0) yield 'was never delivered';

  const reply = replyTo(trial.label);
  if (reply && reply.runId !== runsOf(trial.kind, trial.label)[0].id)
    yield 'was told of a run that is not stored';
  // A caller who has waited too long is told only that the run is accepted.
  if (reply && reply.status !== 202) yield* compare('its answer', replyTo);
}

/** Every way in which the trials fared otherwise than the calm ones of their shape. */
export function judge(trials: Trial[], evidence: Evidence): string[] {
  return trials.flatMap((trial) =>
    [...faultsOf(trial, evidence)].map((fault) => `${trial.label} (${trial.kind}) ${fault}.`),
  );
}
