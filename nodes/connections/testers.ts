import type { ConnectionTester } from '@/model/connection-type';
import { httpTesters } from '../http/connections.tester';

const all: ConnectionTester[] = [...httpTesters];

export const CONNECTION_TESTERS: ReadonlyMap<string, ConnectionTester> = new Map(
  all.map((tester) => [tester.type, tester]),
);
