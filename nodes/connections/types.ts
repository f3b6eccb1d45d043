import type { ConnectionType } from '@/model/connection-type';
import { HTTP_CONNECTIONS } from '../core/http/connections';
import { MODEL_CONNECTIONS } from '../integrations/ai/model/connections';
import { AIRTABLE_CONNECTIONS } from '../integrations/airtable/connections';
import { amqpConnection } from '../integrations/amqp/connection';
import { signInConnection } from '../integrations/browser/connection';
import { elasticsearchConnection } from '../integrations/elasticsearch/connection';
import { kafkaConnection } from '../integrations/kafka/connection';
import { MAIL_CONNECTIONS } from '../integrations/mail/connections';
import { mongodbConnection } from '../integrations/mongodb/connection';
import { redisConnection } from '../integrations/redis/connection';
import { sftpConnection } from '../integrations/sftp/connection';
import { SQL_CONNECTIONS } from '../integrations/sql/dialects/connections';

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
