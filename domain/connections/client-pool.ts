import { unlessAborted } from '@/model/abort';
import type { ClientKind, Clients } from '@/model/clients';
import type { OpenConnection } from '@/model/connection-type';
import type { Network } from '@/model/network';

const CLIENTS_PER_CONNECTION = 8;
const IDLE_MS = 60_000;

interface Member {
  client: unknown;
  isUsable(): boolean;
  close(): Promise<unknown>;
  idleTimer?: NodeJS.Timeout;
}

/** The clients of one revision of one connection. An edit begins a new group, and the old one idles out. */
interface Group {
  idle: Member[];
  users: number;
  waiting: Set<() => void>;
}

export class ClientPool implements Clients {
  private readonly groups = new Map<string, Group>();
  private isClosed = false;

  constructor(private readonly network: Network) {}

  async use<Fields, Client, Result>(
    kind: ClientKind<Fields, Client>,
    { id, revision, fields }: OpenConnection<Fields>,
    signal: AbortSignal,
    work: (client: Client) => Promise<Result>,
  ): Promise<Result> {
    signal.throwIfAborted();
    const key = `${id} ${revision} ${kind.name}`;
    const group = this.groups.get(key) ?? { idle: [], users: 0, waiting: new Set() };
    this.groups.set(key, group);
    await takeTurn(group, signal);
    let member = takeIdle(group);
    try {
      member ??= await this.open(kind, fields, signal);
      return await unlessAborted(work(member.client as Client), signal);
    } finally {
      if (member && !signal.aborted && !this.isClosed) this.keep(key, group, member);
      else void member?.close();
      passTurn(group);
      this.forgetIfEmpty(key, group);
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([...this.groups.values()].flatMap(({ idle }) => idle.splice(0).map(retire)));
  }

  private open<Fields, Client>(
    kind: ClientKind<Fields, Client>,
    fields: Fields,
    signal: AbortSignal,
  ): Promise<Member> {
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

  private keep(key: string, group: Group, member: Member): void {
    group.idle.push(member);
    member.idleTimer = setTimeout(() => {
      group.idle = group.idle.filter((other) => other !== member);
      void member.close();
      this.forgetIfEmpty(key, group);
    }, IDLE_MS).unref();
  }

  private forgetIfEmpty(key: string, { users, idle }: Group): void {
    if (users === 0 && idle.length === 0) this.groups.delete(key);
  }
}

function retire(member: Member): Promise<unknown> {
  clearTimeout(member.idleTimer);
  return member.close();
}

function takeIdle({ idle }: Group): Member | undefined {
  for (let member = idle.pop(); member; member = idle.pop()) {
    clearTimeout(member.idleTimer);
    if (member.isUsable()) return member;
    void member.close();
  }
  return undefined;
}

function takeTurn(group: Group, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => {
      group.waiting.delete(admit);
      reject(signal.reason);
    };
    const admit = (): void => {
      group.users += 1;
      group.waiting.delete(admit);
      signal.removeEventListener('abort', giveUp);
      resolve();
    };
    signal.addEventListener('abort', giveUp, { once: true });
    if (group.users < CLIENTS_PER_CONNECTION) admit();
    else group.waiting.add(admit);
  });
}

function passTurn(group: Group): void {
  group.users -= 1;
  const [admitNext] = group.waiting;
  admitNext?.();
}
