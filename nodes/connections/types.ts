import type { ConnectionType } from '@/model/connection-type';
import { MODEL_CONNECTIONS } from '../ai/connections';
import { AIRTABLE_CONNECTIONS } from '../airtable/connections';
import { amqpConnection } from '../amqp/connection';
import { signInConnection } from '../browser/connection';
import { elasticsearchConnection } from '../elasticsearch/connection';
import { HTTP_CONNECTIONS } from '../http/connections';
import { kafkaConnection } from '../kafka/connection';
import { MAIL_CONNECTIONS } from '../mail/connections';
import { mongodbConnection } from '../mongodb/connection';
import { redisConnection } from '../redis/connection';
import { sftpConnection } from '../sftp/connection';
import { SQL_CONNECTIONS } from '../sql/connections';

const all: ConnectionType[] = [
  ...HTTP_CONNECTIONS,
  ...MODEL_CONNECTIONS,
  ...MAIL_CONNECTIONS,
  signInConnection,
  redisConnection,
  mongodbConnection,
  elasticsearchConnection,
  kafkaConnection,
  amqpConnection,
  sftpConnection,
  ...SQL_CONNECTIONS,
  ...AIRTABLE_CONNECTIONS,
];

export const CONNECTION_TYPES: ReadonlyMap<string, ConnectionType> = new Map(
  all.map((definition) => [definition.type, definition]),
);
