import type { ConnectionTester } from '@/model/connection-type';
import { modelTesters } from '../ai/connections.tester';
import { airtableTesters } from '../airtable/connections.tester';
import { amqpTester } from '../amqp/connector';
import { signInTester } from '../browser/connection.tester';
import { elasticsearchTester } from '../elasticsearch/connector';
import { httpTesters } from '../http/connections.tester';
import { kafkaTester } from '../kafka/connector';
import { mailTesters } from '../mail/connections.tester';
import { mongodbTester } from '../mongodb/connector';
import { redisTester } from '../redis/connector';
import { sftpTester } from '../sftp/connector';
import { sqlTesters } from '../sql/connections.tester';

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
