import { addressOf, type Listening } from '@/model/address';
import { startPages } from '@/web/pages';
import { startWeb } from '@/web/server';
import { ROOT } from '../bootstrap/paths.mjs';
import { joinInstallation } from '../join-installation';
import { explainListenFault } from '../listening';
import { readPublicUrl, readSecret } from '../settings';
import { stopSignal, untilAborted } from '../stop-signal';
import { readMailer, readTrustedProxies } from '../web-settings';
import { openPlatform } from '../wiring';

export async function web({ host, port }: Listening): Promise<void> {
  const stop = stopSignal();
  const { env } = process;
  const settings = {
    host,
    port,
    secret: readSecret(env),
    publicUrl: readPublicUrl(env),
    readyNeedsBridge: env.MILLRACE_READY_NEEDS_BRIDGE === 'true',
    mailer: readMailer(env),
    trustedProxies: readTrustedProxies(env),
  };
  await using platform = openPlatform(env);
  await joinInstallation(platform, env, { MILLRACE_SECRET: settings.secret });

  const server = await startWeb(platform, { ...settings, pages: await startPages(ROOT, host, port) }).catch(
    (error: unknown) => Promise.reject(explainListenFault(error, settings)),
  );
  platform.log.info(`Listening at ${addressOf({ host, port: server.port })}.`);
  await untilAborted(stop);
  await server.stop();
}
