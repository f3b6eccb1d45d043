import { setImmediate } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { MemoryFiles } from '@/domain/resources/files/memory-files';
import { openNetwork } from '@/domain/resources/outbound/network';
import { readAllowances } from '@/domain/resources/outbound/policy';
import { compileProcess } from '@/engine/compile/compile-process';
import { Cancellation } from '@/engine/flow/cancellation';
import { localHost, runLocally } from '@/engine/local-host';
import { MemoryJournal } from '@/engine/steps/memory-journal';
import { Singletons } from '@/lib/singletons';
import { stepName } from '@/model/step';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { NODE_RUNNERS } from '@/nodes/runners';

const START_OF_TIME = Date.parse('2026-03-01T08:00:00Z');

/** Shared by the runs of a test file, so that each finds the sandboxes started. */
export const singletons = new Singletons();

/** A clock that jumps to the next wake time whenever the run has nothing else to do. */
function jumpingClock() {
  const sleepers = new Set<{ until: number; wake(): void }>();
  const clock = {
    now: START_OF_TIME,
    busy: 0,
    async sleep(until, cancellation) {
      const { promise, resolve } = Promise.withResolvers<void>();
      const sleeper = { until, wake: resolve };
      sleepers.add(sleeper);
      void clock.jumpIfIdle();
      await cancellation.during(resolve, () => promise);
      sleepers.delete(sleeper);
    },
    async jumpIfIdle() {
      if (sleepers.size === 0) return;
      await setImmediate();
      const [next] = [...sleepers].sort((a, b) => a.until - b.until);
      if (clock.busy > 0 || !next) return;
      clock.now = Math.max(clock.now, next.until);
      next.wake();
    },
  };
  return clock;
}

/**
 * Runs a process file on the in-process host. Waits take no real time, and HTTP may reach loopback.
 * `files` (the input's) and `stored` (the Files page's) are `{ name, content, mediaType? }`, with text or bytes.
 * `filesOf(step)` gives the files that a step put out, each with its `bytes`, and `requestOf(step)` its request.
 */
export async function runFile(file, input = {}, options = {}) {
  const {
    files = [],
    journal = new MemoryJournal(),
    cancellation = new Cancellation(),
    wrapHost = (host) => host,
  } = options;
  const network = openNetwork({
    allowed: readAllowances(options.allow ?? '127.0.0.1'),
    reserved: options.reserved ?? [],
    ownAddresses: [],
  });
  onTestFinished(() => network.close());
  const store = new MemoryFiles();
  const inBytes = (given) => ({ ...given, content: Buffer.from(given.content) });
  const handles = await Promise.all(files.map((given) => (given.id ? given : store.write(inBytes(given)))));
  for (const given of options.stored ?? []) await store.store(inBytes(given));
  const clock = jumpingClock();
  const facts = {
    id: 'run-1',
    organizationId: 'organization-1',
    processId: 'process-1',
    processName: file.name,
    triggerType: 'webhook',
    startedAt: START_OF_TIME,
    input: { value: input, files: handles },
    request: null,
  };
  const process = compileProcess(file, NODE_DEFINITIONS);
  const context = {
    process,
    facts,
    journal,
    runners: NODE_RUNNERS,
    services: { files: store, network, singletons, ...options.services },
    now: () => clock.now,
  };
  const real = localHost(context);
  async function runStep(...args) {
    clock.busy += 1;
    try {
      return await real.runStep(...args);
    } finally {
      clock.busy -= 1;
      void clock.jumpIfIdle();
    }
  }

  const result = await runLocally(context, cancellation, wrapHost({ ...real, runStep, sleep: clock.sleep }));
  const steps = Object.fromEntries(journal.steps.map(({ record }) => [stepName(record), record]));
  const filesOf = (step) => steps[step].output.files.map((each) => ({ ...each, bytes: store.bytesOf(each) }));
  const requestOf = (step) => journal.requestOf(steps[step]);
  return { ...result, steps, filesOf, requestOf, elapsedMs: clock.now - START_OF_TIME };
}
