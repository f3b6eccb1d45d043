import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DataFolder } from '@/runtime/supervisor/data-folder';
import { startRabbit } from '@/runtime/supervisor/rabbitmq';
import { Supervisor } from '@/runtime/supervisor/supervisor';

/** A real RabbitMQ, started as `millrace start` starts it. `env` leads a platform to it. */
export async function startBroker() {
  const folder = await DataFolder.claim(mkdtempSync(join(tmpdir(), 'millrace-broker-')));
  const plans = [];
  let supervisor = new Supervisor(folder, new AbortController().signal);
  const recording = {
    stopRequest: supervisor.stopRequest,
    ports: supervisor.ports,
    start(plan) {
      plans.push(plan);
      return supervisor.start(plan);
    },
  };
  const { env, started } = await startRabbit(recording, folder, {});
  if (env.AMQP_URL === 'none') throw new Error('RabbitMQ is not installed.');
  await started;

  const stop = () => supervisor[Symbol.asyncDispose]();
  return {
    env,
    stop,
    /** The supervisor starts it again, which takes it about ten seconds. */
    kill: () =>
      process.kill(
        JSON.parse(readFileSync(join(folder.path, 'running.json'), 'utf8')).parts.rabbitmq.pid,
        'SIGKILL',
      ),
    /** On the same ports. */
    async start({ loseData = false } = {}) {
      if (loseData) rmSync(join(folder.path, 'rabbitmq'), { recursive: true });
      supervisor = new Supervisor(folder, recording.stopRequest);
      for (const plan of plans) await supervisor.start(plan);
    },
    async [Symbol.asyncDispose]() {
      await stop();
      rmSync(folder.path, { recursive: true });
    },
  };
}
