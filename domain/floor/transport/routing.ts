import { eq } from 'drizzle-orm';
import { brokerAccounts } from '@/db/schema/bridges';
import { devices } from '@/db/schema/devices';
import { untimed } from '@/domain/kit/outage';
import type { JsonObject } from '@/lib/json';
import { isLargerThan } from '@/lib/json-text';
import { limitTime } from '@/lib/work-clock';
import type { ActionReply } from '@/model/device-services';
import type { BrokerAccount } from '@/model/devices/broker';
import { ACTION_TIMEOUT_MS, MESSAGE_BYTES } from '@/model/devices/limits';
import { failedReply, TIMED_OUT, unansweredReply } from '@/model/devices/messages';
import { Refusal } from '@/model/errors';
import { megabytes } from '@/model/limits';
import { settingsInTheClear } from '../devices/assignments';
import {
  type AccountOwner,
  type BrokerCredentials,
  type DeviceAddress,
  type DeviceTransport,
  Unreachable,
} from '../devices/transport';
import { BrokerAccounts, deleteAccount, readAccounts } from './accounts';
import { BridgeCommands } from './bridge-commands';
import { BrokerCalls, leave } from './broker-calls';
import type { TransportContext } from './context';
import { countBridges, NO_BRIDGE } from './leases';
import { signalBridges } from './signals';

interface Whereabouts {
  online: boolean;
  /** Who answers for it on the broker. Undefined for a device of the built-in bridge. */
  party?: { kind: AccountOwner['kind']; account: BrokerAccount | undefined };
}

const NO_DEVICE = 'There is no such device.';
const OFFLINE = 'The device is offline.';

/** Gives up after the time that a device has to answer, or rejects if the caller does first. */
async function withinTime<Reply>(
  caller: AbortSignal | undefined,
  ask: (signal: AbortSignal) => Promise<Reply>,
): Promise<Reply | ActionReply> {
  using limit = limitTime(caller, ACTION_TIMEOUT_MS);
  try {
    const reply = await ask(limit.signal);
    if (reply === TIMED_OUT) caller?.throwIfAborted();
    return reply;
  } catch (error) {
    caller?.throwIfAborted();
    if (limit.signal.aborted) return TIMED_OUT;
    throw error;
  }
}

function ifUnreachable<Reply>(answer: (error: Unreachable) => Reply): (error: unknown) => Reply {
  return (error) => {
    if (error instanceof Unreachable) return answer(error);
    throw error;
  };
}

/** Takes the shortest way to a device: a session in this process, PostgreSQL to another's, or the broker. */
export class RoutingTransport implements DeviceTransport {
  private readonly noBrokerReason: string | undefined;
  private readonly commands: BridgeCommands;
  private readonly calls: BrokerCalls | undefined;
  private readonly accounts: BrokerAccounts | undefined;

  /** The context is made with its transport, so it is not there yet. */
  constructor(
    private readonly ownContext: () => TransportContext,
    parts: Pick<TransportContext, 'db' | 'log' | 'keyring' | 'broker'>,
  ) {
    const { broker } = parts;
    this.commands = new BridgeCommands(parts);
    if ('unavailableReason' in broker) this.noBrokerReason = broker.unavailableReason;
    else {
      this.calls = new BrokerCalls(broker.client);
      this.accounts = new BrokerAccounts(parts, broker);
    }
  }

  private get context(): TransportContext {
    return this.ownContext();
  }

  invoke(
    device: DeviceAddress,
    action: string,
    parameters: JsonObject | null,
    caller?: AbortSignal,
  ): Promise<ActionReply> {
    const request = { deviceId: device.deviceId, action, parameters };
    return withinTime(caller, async (signal) => {
      if (isLargerThan(parameters, MESSAGE_BYTES))
        return failedReply(`The parameters are over the limit of ${megabytes(MESSAGE_BYTES)}.`);
      const local = this.context.localBridges.get(device.organizationId);
      if (local?.bridge.drives(device.deviceId)) return local.bridge.invoke(request, signal);

      // Spares a read for each action of an express run, which is waiting to switch a light.
      const account = local?.siteAccountOf(device.deviceId);
      const found = account
        ? { party: { kind: account.kind, account } }
        : await untimed(signal, () => this.locate(device));
      if (!found) return failedReply(NO_DEVICE);
      const reply = found.party
        ? await this.askOverBroker(found.party, `actions.${action}`, request, signal)
        : await this.commands.ask(device, request, signal);
      return reply ?? failedReply(OFFLINE);
    }).catch(
      ifUnreachable(({ message, mayHaveArrived }) =>
        (mayHaveArrived ? unansweredReply : failedReply)(message),
      ),
    );
  }

  pushSettings(device: DeviceAddress, caller?: AbortSignal): Promise<ActionReply | null> {
    return withinTime(caller, async (signal) => {
      await untimed(signal, () => this.devicesChanged(device.organizationId));
      const found = await untimed(signal, () => this.locate(device));
      if (!found) return null;
      if (!found.party) return found.online ? this.commands.ask(device, null, signal) : null;

      const settings = await untimed(signal, () => settingsInTheClear(this.context, device));
      const body = { deviceId: device.deviceId, settings };
      if (found.online) return this.askOverBroker(found.party, 'settings', body, signal);
      // One that has only just connected, and has had its settings, may not be shown as online yet.
      const { broker } = this.context;
      if (found.party.account?.kind === 'device' && 'client' in broker)
        leave(broker.client, found.party.account, 'settings', body);
      return null;
    }).catch(ifUnreachable(() => null));
  }

  devicesChanged(organizationId: string): Promise<void> {
    return signalBridges(this.context, 'changed', organizationId);
  }

  async issueCredentials(owner: AccountOwner): Promise<BrokerCredentials> {
    if (!this.accounts) throw new Refusal('UNAVAILABLE', this.noBrokerReason ?? '');
    const credentials = await this.accounts.issue(owner);
    await this.devicesChanged(owner.organizationId);
    return credentials;
  }

  async revokeCredentials(owner: AccountOwner): Promise<void> {
    await deleteAccount(this.context, owner);
    await this.accounts?.syncIfPossible(owner);
    await this.devicesChanged(owner.organizationId);
  }

  async credentialsIssued(organizationId: string): Promise<Map<string, Date>> {
    const { id, issuedAt } = brokerAccounts;
    const rows = await this.context.db.tenant(organizationId, (tx) =>
      tx.select({ id, issuedAt }).from(brokerAccounts),
    );
    return new Map(rows.map((row) => [row.id, row.issuedAt]));
  }

  async unavailableReason(): Promise<string | undefined> {
    const { broker } = this.context;
    if ((await countBridges(this.context)) === 0) return NO_BRIDGE;
    if ('unavailableReason' in broker) return broker.unavailableReason;
    // The cause names the operator's own hosts, so it is for the bridge's log alone.
    return broker.admin.check().then(
      () => undefined,
      () => 'The broker is starting, or cannot be reached. AMQP devices and sites wait for it.',
    );
  }

  private locate({ organizationId, deviceId }: DeviceAddress): Promise<Whereabouts | undefined> {
    const { online, address, simulated, siteId } = devices;
    return this.context.db.tenant(organizationId, async (tx) => {
      const [device] = await tx
        .select({ online, address, simulated, siteId })
        .from(devices)
        .where(eq(devices.id, deviceId));
      if (!device || (!device.siteId && (device.address !== null || device.simulated))) return device;
      const [account] = await readAccounts(tx, device.siteId ?? deviceId);
      return { online: device.online, party: { kind: device.siteId ? 'site' : 'device', account } };
    });
  }

  private async askOverBroker(
    { kind, account }: NonNullable<Whereabouts['party']>,
    topic: string,
    body: object,
    signal: AbortSignal,
  ): Promise<ActionReply | null> {
    if (!this.calls) throw new Unreachable(this.noBrokerReason);
    if (!account) throw new Unreachable(`The ${kind} has no credentials for the broker.`);
    return this.calls.ask(account, topic, body, signal);
  }
}
