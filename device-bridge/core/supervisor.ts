import { randomUUID } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { readJson } from '@/formats/parse-json';
import { tryFor, unlessAborted } from '@/lib/abort';
import type { JsonObject } from '@/lib/json';
import { Singletons } from '@/lib/singletons';
import type { ActionReply } from '@/model/device-services';
import type { BridgeLink } from '@/model/devices/bridge';
import { ACTION_TIMEOUT_MS } from '@/model/devices/limits';
import {
  type BridgeAssignment,
  failedReply,
  TIMED_OUT,
  Unanswered,
  unansweredReply,
} from '@/model/devices/messages';
import { messageOf } from '@/model/errors';
import type { Dialer } from '@/model/network';
import { backOff, STEADY_AFTER_MS } from './backoff';
import type { DeviceSession, Drivers } from './driver';
import { WatchSupervisor, withFaults } from './watch-supervisor';

export interface BridgeParts {
  drivers: Drivers;
  dialer: Dialer;
  link: BridgeLink;
}

const CONNECT_TIMEOUT_MS = 30_000;
const SAVE_MEMORY_EVERY_MS = 1_000;
const CLOSE_TIMEOUT_MS = 5_000;
const MAX_PAUSE_MS = 10_000;
const MAX_OPEN_ACTIONS = 1_000;

const ACCEPTED: ActionReply = { success: true, result: null, error: null };
const NOWHERE = { host: '', port: 0 };

function closeQuietly(session: DeviceSession): Promise<void> {
  const closing = Promise.try(() => session.close());
  return tryFor(CLOSE_TIMEOUT_MS, closing);
}

/** Keeps one device connected, with its latest settings, and says how that is going. */
export class DeviceSupervisor {
  private readonly stopping = new AbortController();
  private readonly firstTry = Promise.withResolvers<void>();
  private readonly idPrefix = randomUUID();
  private readonly singletons = new Singletons();
  private readonly memory: JsonObject;
  private readonly running: Promise<void>;
  private pause = new AbortController();
  private session: DeviceSession | undefined;
  private watching: WatchSupervisor | undefined;
  private message: string | null = null;
  private verdict: Promise<ActionReply | null> = Promise.resolve(ACCEPTED);
  private remembered: string;
  private eventCount = 0;
  private openActions = 0;

  /** A reader takes one client at a time, so this waits until `predecessor` has let go. */
  constructor(
    public assignment: BridgeAssignment,
    private readonly parts: BridgeParts,
    predecessor: Promise<void> | undefined,
  ) {
    this.memory = parts.link.recall(assignment.deviceId);
    this.remembered = JSON.stringify(this.memory);
    if (predecessor) this.report('Connecting to its new address.');
    this.running = Promise.resolve(predecessor).then(() => this.keepConnected());
  }

  change({ settings, watches }: BridgeAssignment): void {
    this.assignment = { ...this.assignment, watches };
    this.watching?.want(watches ?? {});
    if (isDeepStrictEqual(settings, this.assignment.settings)) return;
    this.assignment = { ...this.assignment, settings };
    if (this.session) this.configure(this.session);
    // The old settings may be why it could not connect.
    else this.pause.abort();
  }

  async verdictOnSettings(): Promise<ActionReply | null> {
    return this.session ? this.verdict : null;
  }

  async invoke(action: string, parameters: JsonObject, signal: AbortSignal): Promise<ActionReply> {
    if (this.openActions >= MAX_OPEN_ACTIONS)
      return failedReply(`The device has ${MAX_OPEN_ACTIONS} actions waiting already.`);
    this.openActions += 1;
    let session: DeviceSession | undefined;
    try {
      await unlessAborted(this.firstTry.promise, signal);
      session = this.session;
      if (!session) return failedReply(`The device is offline. ${this.message ?? ''}`.trim());
      const result = await unlessAborted(session.invoke(action, parameters, signal), signal);
      return { success: true, result, error: null };
    } catch (error) {
      if (signal.aborted) return TIMED_OUT;
      // A lost connection may fail its actions just before it is reported as lost.
      await setImmediate();
      const isUnanswered = error instanceof Unanswered || this.session !== session;
      return (isUnanswered ? unansweredReply : failedReply)(messageOf(error));
    } finally {
      this.openActions -= 1;
      this.saveMemory();
    }
  }

  stop(): Promise<void> {
    this.stopping.abort();
    this.pause.abort();
    return this.running;
  }

  private async keepConnected(): Promise<void> {
    using _singletons = this.singletons;
    const { signal } = this.stopping;
    for (let failures = 0; !signal.aborted; failures += 1) {
      this.pause = new AbortController();
      try {
        const session = await this.connect();
        const since = Date.now();
        await this.attend(session);
        if (Date.now() - since > STEADY_AFTER_MS) failures = 0;
      } catch (error) {
        this.report(messageOf(error));
      }
      this.firstTry.resolve();
      await backOff(failures, MAX_PAUSE_MS, this.pause.signal);
    }
    this.firstTry.resolve();
  }

  private async connect(): Promise<DeviceSession> {
    const { drivers, dialer, link } = this.parts;
    const { deviceId, driver: name, address, settings, watches } = this.assignment;
    const load = drivers.get(name);
    if (!load) throw new Error(`The bridge has no driver "${name}"; upgrade it to the platform's version.`);

    const tooSlow = new AbortController();
    const timer = setTimeout(
      () => tooSlow.abort(new Error(`It was not ready within ${CONNECT_TIMEOUT_MS / 1000} s.`)),
      CONNECT_TIMEOUT_MS,
    );
    const signal = AbortSignal.any([tooSlow.signal, this.stopping.signal]);
    let warning: string | null = null;
    const connecting = load().then(({ driver }) =>
      driver.connect({
        address: address ?? NOWHERE,
        settings,
        watches,
        dialer,
        signal,
        memory: this.memory,
        singletons: this.singletons,
        emit: (event, payload) =>
          link.send({
            id: `${this.idPrefix}.${++this.eventCount}`,
            deviceId,
            event,
            payload,
            at: Date.now(),
          }),
        store: (event, payload, id) => {
          this.saveMemory();
          return link.store({ id, deviceId, event, payload, at: Date.now() });
        },
        warn: (message) => {
          if (this.session) this.report(message);
          else warning = message;
        },
      }),
    );
    try {
      const session = await unlessAborted(connecting, signal);
      this.session = session;
      this.verdict = Promise.resolve(ACCEPTED);
      this.report(warning);
      if (settings !== this.assignment.settings) this.configure(session);
      return session;
    } catch (error) {
      connecting.then(closeQuietly, () => {});
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  /** Ends when the session has, and is closed. */
  private async attend(session: DeviceSession): Promise<void> {
    this.firstTry.resolve();
    this.saveMemory();
    this.watching = new WatchSupervisor(session, () => {
      this.saveMemory();
      this.report(this.message);
    });
    this.watching.want(this.assignment.watches ?? {});
    // A driver's notes also change with what its device reports, and a crash must not forget that.
    const saving = setInterval(() => this.saveMemory(), SAVE_MEMORY_EVERY_MS);
    const reason = await unlessAborted(session.lost, this.stopping.signal).catch((error: unknown) => error);
    clearInterval(saving);
    this.watching.stop();
    this.watching = undefined;
    this.session = undefined;
    this.report(messageOf(reason));
    await closeQuietly(session);
    this.saveMemory();
  }

  private configure(session: DeviceSession): void {
    const { settings } = this.assignment;
    this.verdict = this.verdict.then(async () => {
      if (this.session !== session) return null;
      const earlier = this.message;
      const limit = AbortSignal.timeout(ACTION_TIMEOUT_MS);
      try {
        await unlessAborted(session.configure(settings), limit);
        // A warning that came meanwhile is about the new settings, and stays.
        if (this.session === session && this.message === earlier) this.report(null);
        return ACCEPTED;
      } catch (error) {
        if (this.session !== session) return null;
        const verdict = limit.aborted ? TIMED_OUT : failedReply(messageOf(error));
        this.report(`It has not taken the new settings. ${verdict.error}`);
        return verdict;
      }
    });
  }

  private report(message: string | null): void {
    const { session } = this;
    if (this.stopping.signal.aborted) return;
    this.message = message;
    this.parts.link.report(
      this.assignment.deviceId,
      session
        ? withFaults({ online: true, message, facts: session.facts }, this.watching?.faults)
        : { online: false, message },
    );
  }

  private saveMemory(): void {
    const text = JSON.stringify(this.memory);
    if (text !== this.remembered) this.parts.link.remember(this.assignment.deviceId, readJson(text));
    this.remembered = text;
  }
}
