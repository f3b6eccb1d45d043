import { unlessAborted } from '@/lib/abort';
import { FairQueue } from '@/lib/fair-queue';
import type { ClientKind, Clients } from '@/model/clients';
import type { OpenConnection } from '@/model/connection-type';
import type { Network } from '@/model/network';

const CLIENTS_PER_CONNECTION = 8;
const IDLE_MS = 60_000;

interface PooledClient {
  client: unknown;
  isUsable(): boolean;
  close(): Promise<unknown>;
  idleTimer?: NodeJS.Timeout;
}

export class ClientPool implements Clients {
  /** By revision of a connection. After an edit, the old one's clients idle out. None is empty. */
  private readonly idle = new Map<string, PooledClient[]>();
  private readonly queue = new FairQueue({ each: CLIENTS_PER_CONNECTION });
  private isClosed = false;

  constructor(private readonly network: Network) {}

  use<Fields, Client, Result>(
    kind: ClientKind<Fields, Client>,
    { id, revision, fields }: OpenConnection<Fields>,
    signal: AbortSignal,
    work: (client: Client) => Promise<Result>,
  ): Promise<Result> {
    const key = `${id} ${revision} ${kind.name}`;
    return this.queue.during(key, signal, async () => {
      const member = this.takeIdle(key) ?? (await this.open(kind, fields, signal));
      try {
        return await unlessAborted(work(member.client as Client), signal);
      } finally {
        if (signal.aborted || this.isClosed) void member.close();
        else this.keep(key, member);
      }
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    const members = [...this.idle.values()].flat();
    this.idle.clear();
    await Promise.all(members.map(retire));
  }

  private open<Fields, Client>(
    kind: ClientKind<Fields, Client>,
    fields: Fields,
    signal: AbortSignal,
  ): Promise<PooledClient> {
    const opening = kind.open({ fields, network: this.network, signal }).then((client) => ({
      client,
      isUsable: () => kind.isUsable(client),
      // A client that fails to close is gone all the same.
      close: () => Promise.try(() => kind.close(client)).catch(() => {}),
    }));
    return unlessAborted(opening, signal).catch((error: unknown) => {
      opening.then(retire, () => {});
      throw error;
    });
  }

  private keep(key: string, member: PooledClient): void {
    this.idle.set(key, [...(this.idle.get(key) ?? []), member]);
    member.idleTimer = setTimeout(() => {
      this.wake(key, member);
      void member.close();
    }, IDLE_MS).unref();
  }

  private wake(key: string, member: PooledClient): void {
    clearTimeout(member.idleTimer);
    const others = this.idle.get(key)?.filter((other) => other !== member) ?? [];
    if (others.length > 0) this.idle.set(key, others);
    else this.idle.delete(key);
  }

  private takeIdle(key: string): PooledClient | undefined {
    for (const member of this.idle.get(key)?.toReversed() ?? []) {
      this.wake(key, member);
      if (member.isUsable()) return member;
      void member.close();
    }
    return undefined;
  }
}

function retire(member: PooledClient): Promise<unknown> {
  clearTimeout(member.idleTimer);
  return member.close();
}
