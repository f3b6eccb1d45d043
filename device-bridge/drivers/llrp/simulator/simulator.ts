import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { rethrowAfter } from '@/lib/abort';
import { type ReaderOptions, SimulatedReader } from './simulated-reader';

export interface SimulatorOptions extends ReaderOptions {
  host?: string;
  /** A free one by default. */
  port?: number;
}

export type Simulator = SimulatedReader & { port: number; close(): Promise<void> };

export async function startSimulator({
  host = '127.0.0.1',
  port = 0,
  ...options
}: SimulatorOptions = {}): Promise<Simulator> {
  const reader = new SimulatedReader(options);
  const server = createServer({ noDelay: true }, (socket) => reader.serve(socket));
  async function close(): Promise<void> {
    reader.switchOff();
    await new Promise((resolve) => server.close(resolve));
  }
  await once(server.listen(port, host), 'listening').catch(rethrowAfter(close));
  return Object.assign(reader, { port: (server.address() as AddressInfo).port, close });
}
