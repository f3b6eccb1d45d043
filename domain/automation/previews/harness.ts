import { NIL, v7 as uuidv7 } from 'uuid';
import type { Actor } from '@/domain/access/actor';
import { servicesOfOrganization } from '@/domain/resources/connections/services';
import { runFiles } from '@/domain/resources/files/run-files';
import type { CompiledProcess } from '@/engine/compile/graph/compiled';
import { joined, readDeliveries } from '@/engine/steps/inputs';
import { MemoryJournal } from '@/engine/steps/memory-journal';
import type { RunResult } from '@/engine/steps/results';
import { nodeOf, type RunContext } from '@/engine/steps/run-context';
import type { Json } from '@/lib/json';
import { Refusal } from '@/model/errors';
import type { FileHandle, Payload } from '@/model/run';
import type { StepRecord } from '@/model/step';
import { scheduleOutput, scheduleTrigger } from '@/nodes/core/triggers/schedule';
import { readDraft } from '../processes/drafts';
import { requireProcess } from '../processes/queries';
import { readCopies, withCopies } from '../processes/schema-copies';
import { triggerConfig } from '../processes/trigger-config';
import type { AutomationContext } from '../runs/context';
import { Outline } from './outline';
import { requireSamples } from './samples';
import { type Pin, type Pins, stubKindOf, TEST_RUNNERS } from './stubs';

export interface TestRequest {
  /** Its draft is tested, unless there is a `file`. */
  processId?: string | null | undefined;
  file?: Json | undefined;
  input?: Json | undefined;
  /** The ids of those that come with `input`. */
  files?: string[] | null | undefined;
  pinned?: (Omit<Pin, 'files'> & { files?: string[] | null | undefined })[] | null | undefined;
  live: boolean;
  timeoutSeconds: number;
  signal: AbortSignal;
}

export interface TestStep extends StepRecord {
  pinned: boolean;
  heldBack: boolean;
  request: Json;
  readInput(): Promise<Payload>;
}

export interface TestResult extends Omit<RunResult, 'answer'> {
  /** In the order in which they began. */
  steps: TestStep[];
}

export const MAX_TEST_SECONDS = 120;

export type TestRun = RunContext & { journal: MemoryJournal };

/** A checked request, and what both kinds of test make of it. */
export interface Harness {
  outline: Outline;
  pins: Pins;
  /** Those that come with the request's input. */
  files: FileHandle[] | undefined;
  bounds: { timeoutMs: number; signal: AbortSignal };
  /** A run that is stored nowhere. Without `input`, the trigger gives what is pinned for it, or its sample. */
  newRun(process: CompiledProcess, input: Json | undefined, files: FileHandle[] | undefined): TestRun;
}

function readPins(outline: Outline, pinned: Pin[]): Pins {
  const pins = new Map<string, Pin>();
  for (const pin of pinned) {
    outline.requireNode(pin.node);
    if (pins.has(pin.node)) throw new Refusal('BAD_INPUT', `The node "${pin.node}" is pinned twice.`);
    pins.set(pin.node, pin);
  }
  return pins;
}

function sampleOf(process: CompiledProcess, madeUp: Json = {}): Json {
  const schedule = triggerConfig(process, scheduleTrigger);
  if (schedule) return scheduleOutput(schedule, new Date());
  const { config, definition } = process.trigger;
  return (config as { sample?: Json }).sample ?? definition.exampleOutput?.(config, null) ?? madeUp;
}

export async function setUpHarness(
  context: AutomationContext,
  actor: Actor,
  request: TestRequest,
): Promise<Harness> {
  const { processId, timeoutSeconds, signal } = request;
  if (timeoutSeconds < 1 || timeoutSeconds > MAX_TEST_SECONDS)
    throw new Refusal('BAD_INPUT', `"timeoutSeconds" must be from 1 to ${MAX_TEST_SECONDS}.`);
  const stored = processId ? await requireProcess(context, actor, processId) : undefined;
  const file = request.file ?? (stored && (await readDraft(context, stored)));
  if (file === undefined)
    throw new Refusal('BAD_INPUT', 'Give the "file" to test, or the "processId" of a draft.');
  const outline = new Outline(withCopies(file, await readCopies(context, actor, file)));
  const pinned = request.pinned ?? [];
  const samples = await requireSamples(
    context,
    actor,
    [request, ...pinned].flatMap(({ files }) => files ?? []),
  );
  const handlesOf = (ids: TestRequest['files']): FileHandle[] | undefined =>
    ids?.flatMap((id) => samples.get(id) ?? []);
  const pins = readPins(
    outline,
    pinned.map((pin) => ({ ...pin, files: handlesOf(pin.files) })),
  );
  const files = handlesOf(request.files);
  const deviceSample = await context.floor.sampleEvent(actor, file);

  function newRun(
    process: CompiledProcess,
    input: Json | undefined,
    attached: FileHandle[] | undefined,
  ): TestRun {
    const value = [input, pins.get(process.trigger.id)?.output, sampleOf(process, deviceSample)].find(
      (given) => given !== undefined,
    ) as Json;
    const facts = {
      id: uuidv7(),
      organizationId: actor.organizationId,
      processId: stored?.id ?? NIL,
      processName: process.file.name,
      triggerType: 'test',
      startedAt: Date.now(),
      input: { value, files: attached ?? pins.get(process.trigger.id)?.files ?? [] },
      request: null,
    };
    const { organizationId } = actor;
    const owner = {
      organizationId,
      processId: stored?.id ?? null,
      runId: facts.id,
      state: 'scratch',
    } as const;
    const services = {
      ...servicesOfOrganization(context, organizationId),
      ...context.floor.services({ organizationId }),
      files: runFiles(context, owner, [...samples.values()]),
    };
    return { process, facts, journal: new MemoryJournal(), runners: TEST_RUNNERS, services, now: Date.now };
  }
  return { outline, pins, files, bounds: { timeoutMs: timeoutSeconds * 1000, signal }, newRun };
}

export function stepsOf(run: TestRun, isShown: (node: string) => boolean = () => true): TestStep[] {
  return run.journal.steps
    .filter(({ record }) => isShown(record.node))
    .map(({ record }) => {
      const kind = stubKindOf(nodeOf(run, record.node));
      return {
        ...record,
        pinned: kind === 'pinned',
        heldBack: kind === 'held back',
        request: run.journal.requestOf(record),
        readInput: async () =>
          record.sources.length === 0 ? run.facts.input : joined(await readDeliveries(run, record)),
      };
    });
}
