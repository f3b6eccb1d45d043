import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { and, eq, gt, lt, not, sql } from 'drizzle-orm';
import { bridgeCommands } from '@/db/schema/bridges';
import { system } from '@/db/system';
import type { BaseContext, DbContext } from '@/domain/kit/context';
import { throughOutage, untimed } from '@/domain/kit/outage';
import { OnFirstUse } from '@/lib/on-first-use';
import type { ActionReply } from '@/model/device-services';
import { ACTION_TIMEOUT_MS } from '@/model/devices/limits';
import type { ActionRequest } from '@/model/devices/messages';
import { type DeviceAddress, Unreachable } from '../devices/transport';
import { countBridges, NO_BRIDGE } from './leases';
import { onBridgeSignals, signalBridges } from './signals';

export type BridgeCommand = typeof bridgeCommands.$inferSelect;

const LOOK_AGAIN_MS = 1_000;

const IS_WAITING = and(not(bridgeCommands.taken), gt(bridgeCommands.expiresAt, sql`now()`));
const HAS_EXPIRED = lt(bridgeCommands.expiresAt, sql`now()`);

/** Asks the built-in bridge from another process, through PostgreSQL. */
export class BridgeCommands {
  private readonly waiting = new Map<string, () => void>();
  private readonly listening = new OnFirstUse(() =>
    onBridgeSignals(this.context, (signal, id) => {
      if (signal === 'reply') this.waiting.get(id)?.();
    }),
  );

  constructor(private readonly context: BaseContext) {}

  /** Without a request, asks for the verdict on the stored settings. Rejects when the signal aborts. */
  async ask(
    { organizationId, deviceId }: DeviceAddress,
    request: ActionRequest | null,
    signal: AbortSignal,
  ): Promise<ActionReply | null> {
    const { db } = this.context;
    const id = randomUUID();
    const isIt = eq(bridgeCommands.id, id);
    const expiresAt = sql`now() + ${ACTION_TIMEOUT_MS} * interval '1 millisecond'`;
    let answered = new AbortController();
    await this.requireBridge(signal);
    // Without the signals, it still looks for the reply now and then.
    await untimed(signal, () => this.listening.get().catch(() => {}));
    this.waiting.set(id, () => answered.abort());
    try {
      await untimed(signal, () => {
        signal.throwIfAborted();
        return db.tenant(organizationId, (tx) =>
          tx
            .insert(bridgeCommands)
            .values({ id, organizationId, deviceId, request, expiresAt })
            .onConflictDoNothing(),
        );
      });
      await untimed(signal, () => signalBridges(this.context, 'command', organizationId));
      for (;;) {
        const woken = AbortSignal.any([signal, answered.signal]);
        await setTimeout(LOOK_AGAIN_MS, undefined, { signal: woken }).catch(() => {});
        answered = new AbortController();
        const [row] = await untimed(signal, () =>
          db.tenant(organizationId, async (tx) => {
            // An outage may have outlasted it, and its sender is still waiting.
            if (!signal.aborted)
              await tx.update(bridgeCommands).set({ expiresAt }).where(and(isIt, HAS_EXPIRED));
            return tx.delete(bridgeCommands).where(and(isIt, bridgeCommands.answered)).returning();
          }),
        );
        if (row) return row.reply;
        signal.throwIfAborted();
        await this.requireBridge(signal);
      }
    } catch (error) {
      // So that a bridge that comes late does not act on it.
      const [row] = await db.tenant(organizationId, (tx) =>
        tx.delete(bridgeCommands).where(isIt).returning(),
      );
      throw error instanceof Unreachable && row?.taken ? new Unreachable(error.message, true) : error;
    } finally {
      this.waiting.delete(id);
    }
  }

  private async requireBridge(signal: AbortSignal): Promise<void> {
    if ((await untimed(signal, () => countBridges(this.context))) === 0) throw new Unreachable(NO_BRIDGE);
  }
}

/** Each is given out once: after a crash, an action is better left undone than done twice. */
export async function takeCommands({ db }: DbContext, organizationId: string): Promise<BridgeCommand[]> {
  const taken = await db.tenant(organizationId, (tx) =>
    tx.update(bridgeCommands).set({ taken: true }).where(IS_WAITING).returning(),
  );
  return taken.sort((one, other) => one.expiresAt.getTime() - other.expiresAt.getTime());
}

export async function answerCommand(
  context: BaseContext,
  { id, organizationId }: BridgeCommand,
  reply: ActionReply | null,
): Promise<void> {
  await throughOutage(() =>
    context.db.tenant(organizationId, (tx) =>
      tx.update(bridgeCommands).set({ answered: true, reply }).where(eq(bridgeCommands.id, id)),
    ),
  );
  await signalBridges(context, 'reply', id);
}

export async function organizationsWithCommands({ db }: DbContext): Promise<string[]> {
  const rows = await system(db, (queries) =>
    queries.selectDistinct({ id: bridgeCommands.organizationId }).from(bridgeCommands).where(IS_WAITING),
  );
  return rows.map(({ id }) => id);
}

/** Those whose sender died while it waited. */
export async function removeAbandonedCommands({ db }: DbContext): Promise<void> {
  await system(db, (queries) =>
    queries.delete(bridgeCommands).where(lt(bridgeCommands.expiresAt, sql`now() - interval '2 minutes'`)),
  );
}
