import { installationMetrics } from '@/domain/insight/installation/metrics';
import { untilAborted } from '@/lib/abort';
import { addressOf, type Listening } from '@/lib/address';
import { explainListenFault } from '@/runtime/listening';
import { joinInstallation } from '@/runtime/roles/join-installation';
import { type Role, runRole } from '@/runtime/roles/role';
import { isDeveloping, readPublicUrl, readSecret } from '@/runtime/settings/settings';
import { readMailer, readTrustedProxies } from '@/runtime/settings/web';
import { openPlatform } from '@/runtime/wiring/wiring';
import { openPages } from '@/server/pages';
import { startWeb } from '@/server/server';
import { ROOT } from '../../runtime/machine/paths.mjs';

async function serve({ host, port }: Listening, { stop, onStop, log, metrics }: Role): Promise<void> {
  const { env } = process;
  const settings = {
    host,
    port,
    secret: readSecret(env),
    publicUrl: readPublicUrl(env),
    readyNeedsBridge: env.MILLRACE_READY_NEEDS_BRIDGE === 'true',
    mailer: readMailer(env),
    trustedProxies: readTrustedProxies(env),
    metrics,
  };
  await using platform = openPlatform(env, log);
  metrics.add(() => platform.metrics.read());
  metrics.add(() => installationMetrics(platform));
  await joinInstallation(platform, env, { MILLRACE_SECRET: settings.secret });

  const pages = openPages({ dir: ROOT, hostname: host, port, dev: isDeveloping(env) });
  const server = await startWeb(platform, { ...settings, pages }).catch((error: unknown) =>
    Promise.reject(explainListenFault(error, settings)),
  );
  // One request's fault must not cut off all the others. Next.js would see to that, but only once it has been loaded.
  process.on('uncaughtException', (error) => log.error({ err: error }, 'A fault reached no caller.'));
  platform.log.info(`Listening at ${addressOf({ host, port: server.port })}.`);
  onStop(() => platform.inline.stop());
  await untilAborted(stop);
  await server.stop();
}

export function web(listening: Listening): Promise<void> {
  return runRole('web', (role) => serve(listening, role));
}
