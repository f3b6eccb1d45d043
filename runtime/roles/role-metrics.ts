import { labelled } from '@/domain/insight/operations/metrics/exposition';
import { type Family, gauge } from '@/domain/insight/operations/metrics/instruments';
import { processMetrics } from '@/domain/insight/operations/metrics/process-metrics';
import type { MetricsSource } from '@/server/kit/metrics';
import { manifestIn, ROOT } from '../machine/paths.mjs';
import type { MetricsSettings } from '../settings/metrics';

const PEER_TIMEOUT_MS = 5_000;

/** A role that is restarting is left out, which its missing `millrace_build_info` shows. */
async function readPeer(port: string, token: string | undefined): Promise<Family[]> {
  try {
    const response = await fetch(`http://127.0.0.1:${port}/metrics`, {
      headers: { authorization: `Bearer ${token}`, accept: 'application/json' },
      signal: AbortSignal.timeout(PEER_TIMEOUT_MS),
    });
    return response.ok ? await response.json() : [];
  } catch {
    return [];
  }
}

export class RoleMetrics implements MetricsSource {
  readonly token: string | undefined;
  private readonly version: string = manifestIn(ROOT).version;
  private readonly readers: (() => Family[] | Promise<Family[]>)[] = [processMetrics];

  constructor(
    private readonly role: string,
    private readonly settings: MetricsSettings,
  ) {
    this.token = settings.token;
  }

  add(read: () => Family[] | Promise<Family[]>): void {
    this.readers.push(read);
  }

  async read(): Promise<Family[]> {
    const { role, version, token } = this;
    const [own, others] = await Promise.all([
      Promise.all(this.readers.map((read) => read())),
      Promise.all(this.settings.peerPorts.map((port) => readPeer(port, token))),
    ]);
    const build = gauge('millrace_build_info', 'Which release runs.', [{ labels: { version }, value: 1 }]);
    return [...labelled([build, ...own.flat()], { role }), ...others.flat()];
  }
}
