import type { ConnectionTester } from '@/model/connection-type';
import { signInTester } from '../browser/connection.tester';
import { httpTesters } from '../http/connections.tester';

const all: ConnectionTester[] = [...httpTesters, signInTester];

export const CONNECTION_TESTERS: ReadonlyMap<string, ConnectionTester> = new Map(
  all.map((tester) => [tester.type, tester]),
);
