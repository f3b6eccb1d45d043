import { openDatabase } from '@/db/database';
import { RabbitAdmin } from '@/device-bridge/rabbitmq/admin';
import { RabbitClient } from '@/device-bridge/rabbitmq/client';
import type { Platform } from '@/domain/platform';
import { readBroker } from '../settings/broker';
import { type Environment, readDatabaseUrl, readTemporal } from '../settings/settings';
import { openFileStore } from './file-store';
import { openWorkflows } from './open-workflows';

/** Clients of what an installation stands on: PostgreSQL, Temporal, the broker and the store of files. */
export type Servers = Pick<Platform, 'db' | 'workflows' | 'broker' | 'files'>;

function openBroker(env: Environment): Platform['broker'] {
  const settings = readBroker(env);
  if ('unavailableReason' in settings) return settings;
  const { url, publicUrl, management } = settings;
  const newClient = (): RabbitClient => new RabbitClient(url);
  return { client: newClient(), newClient, admin: new RabbitAdmin(management), publicUrl };
}

export function openServers(env: Environment): Servers & AsyncDisposable {
  const temporal = readTemporal(env);
  const files = openFileStore(env);
  const broker = openBroker(env);
  const db = openDatabase(readDatabaseUrl(env));
  const workflows = openWorkflows(temporal);
  return {
    db,
    workflows,
    broker,
    files,
    async [Symbol.asyncDispose]() {
      if ('client' in broker) await broker.client.close();
      await Promise.all([workflows.close(), db.close()]);
    },
  };
}
