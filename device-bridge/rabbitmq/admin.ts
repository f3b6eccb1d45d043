import { createHash, randomBytes } from 'node:crypto';
import type { BrokerAccount, BrokerAdmin, ExistingAccount } from '@/model/devices/broker';
import { ACTION_TIMEOUT_MS } from '@/model/devices/limits';
import {
  EXCHANGE,
  intakeQueue,
  type Party,
  partyNamed,
  prefixOf,
  routingKey,
  usernameOf,
} from '@/model/devices/routing-keys';
import { type Management, type ManagementSettings, openManagement } from './management';

// Policies and not queue arguments, because a later release can change a policy.
const POLICIES = {
  'millrace-intakes': {
    pattern: '^millrace\\.intake\\.',
    definition: { 'max-length-bytes': 1024 ** 3, overflow: 'reject-publish' },
  },
  'millrace-inboxes': {
    pattern: '^(devices|sites)\\.[0-9a-f-]{36}$',
    definition: { 'max-length': 10_000, 'message-ttl': ACTION_TIMEOUT_MS },
  },
};

/** What each party may say. Replies are apart, as they go to whoever asked. */
const TOPICS: Record<Party['kind'], string[]> = {
  device: ['events.#', 'settings.request'],
  site: ['events', 'status', 'losses'],
};

const NOTHING = '^$';
const MAX_CONNECTIONS = 20;
const MAX_CHANNELS = 100;

interface Binding {
  destination: string;
  routing_key: string;
}

interface User {
  name: string;
  password_hash: string;
}

function literal(text: string): string {
  return text.replaceAll('.', '\\.');
}

function bindingsOf(account: BrokerAccount): Binding[] {
  const intake = intakeQueue(account.organizationId);
  return [
    { destination: prefixOf(account), routing_key: account.inboxKey },
    ...TOPICS[account.kind].map((topic) => ({
      destination: intake,
      routing_key: routingKey(account, topic),
    })),
  ];
}

function writableKeys(party: Party): string {
  const topics = [...TOPICS[party.kind], 'replies.#'].map((topic) => literal(topic).replace('#', '.+'));
  return `^${literal(prefixOf(party))}\\.(${topics.join('|')})$`;
}

/** Keeps users, queues and bindings on RabbitMQ, through its management plugin. */
export class RabbitAdmin implements BrokerAdmin {
  private readonly call: Management;
  private readonly vhost: string;

  constructor(settings: ManagementSettings) {
    this.call = openManagement(settings);
    this.vhost = encodeURIComponent(settings.virtualHost);
  }

  hashPassword(password: string): string {
    const salt = randomBytes(4);
    return Buffer.concat([salt, createHash('sha256').update(salt).update(password).digest()]).toString(
      'base64',
    );
  }

  async provide(account: BrokerAccount): Promise<void> {
    const { call, vhost } = this;
    const name = usernameOf(account);
    // Deleting a user is what closes its connections. A new password would leave them open.
    const user = await call<User>('GET', `users/${name}`);
    if (user && user.password_hash !== account.passwordHash) await this.remove(account);

    await call('PUT', `exchanges/${vhost}/${EXCHANGE}`, { type: 'topic', durable: true });
    for (const [policy, rule] of Object.entries(POLICIES))
      await call('PUT', `policies/${vhost}/${policy}`, { ...rule, 'apply-to': 'queues' });
    for (const queue of [prefixOf(account), intakeQueue(account.organizationId)])
      await call('PUT', `queues/${vhost}/${queue}`, { durable: true });
    for (const { destination, routing_key } of bindingsOf(account))
      await call('POST', `bindings/${vhost}/e/${EXCHANGE}/q/${destination}`, { routing_key });

    await call('PUT', `users/${name}`, {
      password_hash: account.passwordHash,
      hashing_algorithm: 'rabbit_password_hashing_sha256',
      tags: '',
    });
    await call('PUT', `user-limits/${name}/max-connections`, { value: MAX_CONNECTIONS });
    await call('PUT', `user-limits/${name}/max-channels`, { value: MAX_CHANNELS });
    // A user without topic permissions may use any key, so these come before it may connect at all.
    await call('PUT', `topic-permissions/${vhost}/${name}`, {
      exchange: EXCHANGE,
      write: writableKeys(account),
      read: NOTHING,
    });
    // Not the default exchange, through which every queue can be reached by its name.
    await call('PUT', `permissions/${vhost}/${name}`, {
      configure: NOTHING,
      write: `^${literal(EXCHANGE)}$`,
      read: `^${literal(prefixOf(account))}$`,
    });
  }

  async remove(party: Party): Promise<void> {
    await this.call('DELETE', `users/${usernameOf(party)}`);
    await this.call('DELETE', `queues/${this.vhost}/${prefixOf(party)}`);
    for (const { destination, routing_key, properties_key } of await this.bindings()) {
      if (routing_key.startsWith(`${prefixOf(party)}.`) && destination.startsWith(intakeQueue(''))) {
        const binding = `e/${EXCHANGE}/q/${destination}/${encodeURIComponent(properties_key)}`;
        await this.call('DELETE', `bindings/${this.vhost}/${binding}`);
      }
    }
  }

  async listAccounts(): Promise<ExistingAccount[]> {
    const permissions = await this.list<{ user: string }>(`vhosts/${this.vhost}/permissions`);
    const hashes = new Map((await this.list<User>('users')).map((user) => [user.name, user.password_hash]));
    const spell = ({ destination, routing_key }: Binding): string => `${destination} ${routing_key}`;
    const bound = new Set((await this.bindings()).map(spell));
    return permissions.flatMap(({ user }) => {
      const party = partyNamed(user);
      const matches = (account: BrokerAccount): boolean =>
        hashes.get(user) === account.passwordHash &&
        bindingsOf(account).every((binding) => bound.has(spell(binding)));
      return party ? [{ party, matches }] : [];
    });
  }

  async connected(): Promise<Set<string>> {
    const connections = await this.list<{ user?: string }>(`vhosts/${this.vhost}/connections?columns=user`);
    return new Set(connections.flatMap(({ user = '' }) => partyNamed(user)?.id ?? []));
  }

  async check(): Promise<void> {
    if (!(await this.call('GET', `vhosts/${this.vhost}?columns=name`)))
      throw new Error(`The broker has no virtual host "${decodeURIComponent(this.vhost)}".`);
  }

  private bindings(): Promise<(Binding & { properties_key: string })[]> {
    return this.list(`exchanges/${this.vhost}/${EXCHANGE}/bindings/source`);
  }

  private async list<Item>(path: string): Promise<Item[]> {
    return (await this.call<Item[]>('GET', path)) ?? [];
  }
}
