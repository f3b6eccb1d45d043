import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import type { Socket } from 'node:net';
import { z } from 'zod';
import { unlessAborted } from '@/model/abort';
import { messageOf, StepError } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import { HEAVY_JOB_MS, lowerPriority } from '../low-priority';
import { packageFolder, quickJsBinary, spawnDeno } from './deno-process';
import type { Language } from './languages';
import { pythonSnapshot } from './python-snapshot';
import type { Job, Log, Outcome, Report } from './sandbox/protocol';

// A result is JSON inside JSON, where a character can take six.
const LONGEST_REPORT = 7 * LIMITS.stepOutputBytes;
const QUOTED_CHARACTERS = 300;

// No step's timeout covers a start, so it has its own.
const START_TIMEOUT_MS = 120_000;

// The process runs a stranger's code, so what it says is checked like any other input.
const spent = z.boolean();
const reportShape: z.ZodType<Report> = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('ready') }),
  z.object({
    kind: z.literal('log'),
    level: z.enum(['debug', 'info', 'warn', 'error']),
    message: z.string(),
  }),
  z.object({ kind: z.literal('result'), json: z.string(), spent }),
  z.object({ kind: z.literal('fault'), message: z.string(), line: z.int().optional(), spent }),
  z.object({ kind: z.literal(['too large', 'out of memory']), spent }),
]);

type Answer = Exclude<Report, { kind: 'log' }>;

/** One interpreter in a process of its own, which takes one job at a time. */
export class SandboxProcess {
  isUsable = true;
  private unfinishedLine = '';
  private complaint = '';
  private current: { log: Log; resolve(report: Answer): void; reject(error: Error): void } | undefined;

  /** Resolves once its interpreter can take a job. */
  static async start(language: Language, signal: AbortSignal): Promise<SandboxProcess> {
    const snapshot = language === 'python' && (await unlessAborted(pythonSnapshot(), signal));
    const files = snapshot ? [snapshot] : [];
    const interpreter = language === 'python' ? packageFolder('pyodide') : quickJsBinary();
    const sandbox = new SandboxProcess(spawnDeno('main', [language, ...files], [interpreter, ...files]));
    const late = setTimeout(() => sandbox.fail('it did not start in time'), START_TIMEOUT_MS);
    await sandbox.nextReport(() => {}, signal).finally(() => clearTimeout(late));
    return sandbox;
  }

  private constructor(private readonly child: ChildProcessWithoutNullStreams) {
    child.on('error', (error) => this.fail(messageOf(error)));
    child.on('close', (code, killer) => this.fail(this.complaint.trim() || killer || `exit code ${code}`));
    // A process that has gone is reported when it closes.
    child.stdin.on('error', () => {});
    child.stdout.setEncoding('utf8').on('data', (chunk: string) => this.read(chunk));
    child.stderr.setEncoding('utf8').on('data', (chunk: string) => {
      this.complaint = (this.complaint + chunk).slice(0, QUOTED_CHARACTERS);
    });
    for (const pipe of [child.stdin, child.stdout, child.stderr]) (pipe as Socket).unref();
  }

  async run(job: Job, log: Log, signal: AbortSignal): Promise<Outcome> {
    const heavy = setTimeout(lowerPriority, HEAVY_JOB_MS, this.child);
    this.child.stdin.write(`${JSON.stringify(job)}\n`);
    const report = await this.nextReport(log, signal).finally(() => clearTimeout(heavy));
    if (report.kind !== 'ready') return report;
    this.stop();
    throw new StepError('SANDBOX', 'The sandbox gave an answer that cannot be read.');
  }

  stop(): void {
    this.isUsable = false;
    this.child.kill('SIGKILL');
  }

  /** Keeps this process alive only while it waits. */
  private async nextReport(log: Log, signal: AbortSignal): Promise<Answer> {
    const { promise, resolve, reject } = Promise.withResolvers<Answer>();
    this.current = { log, resolve, reject };
    this.hold('ref');
    try {
      return await unlessAborted(promise, signal);
    } catch (error) {
      this.stop();
      throw error;
    } finally {
      this.current = undefined;
      this.hold('unref');
    }
  }

  private hold(how: 'ref' | 'unref'): void {
    this.child[how]();
    for (const pipe of [this.child.stdout, this.child.stderr]) (pipe as Socket)[how]();
  }

  private fail(reason: string): void {
    this.stop();
    const message = `The sandbox stopped before the code ended: ${reason.replace(/\s+/g, ' ')}.`;
    this.current?.reject(new StepError('SANDBOX', message, { retryable: true }));
  }

  private read(chunk: string): void {
    const lines = chunk.split('\n');
    lines[0] = this.unfinishedLine + lines[0];
    this.unfinishedLine = lines.pop() ?? '';
    try {
      if (this.unfinishedLine.length > LONGEST_REPORT) throw new RangeError();
      for (const line of lines) this.take(reportShape.parse(JSON.parse(line)));
    } catch {
      this.child.stdout.destroy();
      this.fail('it gave an answer that cannot be read');
    }
  }

  private take(report: Report): void {
    if (report.kind === 'log') {
      this.current?.log(report.level, report.message);
      return;
    }
    if ('spent' in report && report.spent) this.stop();
    this.current?.resolve(report);
  }
}
