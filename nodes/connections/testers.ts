import type { ConnectionTester } from '@/model/connection-type';
import { httpTesters } from '../core/http/connections.tester';
import { modelTesters } from '../integrations/ai/connections.tester';
import { airtableTesters } from '../integrations/airtable/connections.tester';
import { amqpTester } from '../integrations/amqp/connector';
import { signInTester } from '../integrations/browser/connection.tester';
import { elasticsearchTester } from '../integrations/elasticsearch/connector';
import { kafkaTester } from '../integrations/kafka/connector';
import { mailTesters } from '../integrations/mail/connections.tester';
import { mongodbTester } from '../integrations/mongodb/connector';
import { redisTester } from '../integrations/redis/connector';
import { sftpTester } from '../integrations/sftp/connector';
import { sqlTesters } from '../integrations/sql/connections.tester';

const all: ConnectionTester[] = [
  ...httpTesters,
  ...modelTesters,
  ...mailTesters,
  signInTester,
  redisTester,
  mongodbTester,
  elasticsearchTester,
  kafkaTester,
  amqpTester,
  sftpTester,
  ...sqlTesters,
  ...airtableTesters,
];

export const CONNECTION_TESTERS: ReadonlyMap<string, ConnectionTester> = new Map(
  all.map((tester) => [tester.type, tester]),
);
