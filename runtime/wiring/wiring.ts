import type { Logger } from 'pino';
import { openDatabase } from '@/db/database';
import { RabbitAdmin } from '@/device-bridge/rabbitmq/admin';
import { RabbitClient } from '@/device-bridge/rabbitmq/client';
import { Keyring } from '@/domain/access/secrets/keyring';
import { createPlatform, type Platform } from '@/domain/platform';
import { ClientPool } from '@/domain/resources/connections/client-pool';
import { openNetwork } from '@/domain/resources/outbound/network';
import { openHeavyStepPool } from '../heavy-steps/pool';
import { createLog } from '../log';
import { readBroker } from '../settings/broker';
import { readLoadLimits } from '../settings/limits';
import { readMasterKeys } from '../settings/master-keys';
import { type Environment, readDatabaseUrl, readOutboundPolicy, readTemporal } from '../settings/settings';
import { openFileStore } from './file-store';
import { openWorkflows } from './open-workflows';

function openBroker(env: Environment): Platform['broker'] {
  const settings = readBroker(env);
  if ('unavailableReason' in settings) return settings;
  const { url, publicUrl, management } = settings;
  const newClient = (): RabbitClient => new RabbitClient(url);
  return { client: newClient(), newClient, admin: new RabbitAdmin(management), publicUrl };
}

export function openPlatform(
  env: Environment,
  log: Logger = createLog(env.MILLRACE_LOG_LEVEL),
): Platform & AsyncDisposable {
  const temporal = readTemporal(env);
  const network = openNetwork(readOutboundPolicy(env));
  const clients = new ClientPool(network);
  const masterKeys = readMasterKeys(env);
  const loadLimits = readLoadLimits(env);
  const broker = openBroker(env);
  const db = openDatabase(readDatabaseUrl(env));
  const workflows = openWorkflows(temporal);
  const platform = createPlatform({
    db,
    workflows,
    files: openFileStore(env),
    broker,
    keyring: new Keyring(db, masterKeys),
    loadLimits,
    services: { network, clients, offload: openHeavyStepPool() },
    log,
  });
  return {
    ...platform,
    async [Symbol.asyncDispose]() {
      await platform.inline.stop();
      if ('client' in broker) await broker.client.close();
      await Promise.all([workflows.close(), clients.close(), network.close(), db.close()]);
    },
  };
}
