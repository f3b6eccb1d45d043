import { randomUUID } from 'node:crypto';
import { Refusal } from '@/model/errors';
import { type Role, runRole } from '@/runtime/roles/role';
import type { SiteOptions } from '@/runtime/roles/site-bridge';
import { readSite } from '@/runtime/settings/broker';
import type { Environment } from '@/runtime/settings/settings';

async function besideThePlatform(env: Environment, { onStop, log, metrics }: Role): Promise<void> {
  const [{ openPlatform }, { joinInstallation }, { runBuiltInBridge }] = await Promise.all([
    import('@/runtime/wiring/wiring'),
    import('@/runtime/roles/join-installation'),
    import('@/runtime/roles/built-in-bridge'),
  ]);
  await using platform = openPlatform(env, log);
  metrics.add(() => platform.metrics.read());
  await joinInstallation(platform, env);
  // It keeps its devices until its own runs have left, as a call in flight may be a command to one of them.
  const drained = new AbortController();
  onStop(() => platform.inline.stop().then(() => drained.abort()));
  await runBuiltInBridge(platform, env.MILLRACE_BRIDGE_ID || randomUUID(), drained.signal);
}

/** Each placement loads only its own code, so that a small machine on site holds nothing of the platform. */
export async function bridge(options: SiteOptions): Promise<void> {
  const { env } = process;
  const site = readSite(env);
  if (site)
    return runRole('site', async (role) =>
      (await import('@/runtime/roles/site-bridge')).runSiteBridge(site, options, env, role),
    );
  if (env.DATABASE_URL) return runRole('bridge', (role) => besideThePlatform(env, role));
  throw new Refusal(
    'BAD_INPUT',
    "Set AMQP_URL to the address that came with a site's credentials, or DATABASE_URL to run beside the platform.",
  );
}
