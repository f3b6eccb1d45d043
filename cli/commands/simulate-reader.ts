import type { ReaderOptions } from '@/device-bridge/drivers/llrp/simulator/simulated-reader';
import { startSimulator } from '@/device-bridge/drivers/llrp/simulator/simulator';
import { untilAborted } from '@/lib/abort';
import { addressOf, type Listening } from '@/lib/address';
import { explainListenFault } from '@/runtime/listening';
import { stopSignal } from '@/runtime/stop-signal';
import { say } from '../../runtime/machine/progress.mjs';
import { printJson } from '../kit/io';

export async function simulateReader({
  rate,
  ...options
}: Listening & ReaderOptions & { rate: number }): Promise<void> {
  const stop = stopSignal();
  const simulator = await startSimulator({ ...options, readsPerSecond: rate }).catch((error: unknown) => {
    throw explainListenFault(error, options);
  });
  const { port } = simulator;
  const address = addressOf({ host: options.host, port }).replace('http://', '');
  simulator.on('gpo', (pin, state) => say(`Output ${pin} is ${state ? 'high' : 'low'}.`));
  printJson({ address, port }, false);
  say(`A simulated reader is waiting at ${address}. Stop it with Ctrl-C.`);
  await untilAborted(stop);
  await simulator.close();
  say(`It sent ${simulator.readsSent} reads.`);
}
