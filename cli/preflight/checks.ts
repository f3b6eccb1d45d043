import { requireRowSecurity } from '@/db/tenant-role';
import { issueSetupToken } from '@/domain/access/identity/setup';
import { readDataKeys } from '@/domain/access/secrets/data-keys';
import { readBroker } from '../broker-settings';
import { readLoadLimits } from '../load-settings';
import { readLogLevel } from '../log';
import { provideKeyFile, readMasterKeys } from '../master-keys';
import { provideMetricsToken } from '../metrics-settings';
import { withDatabase } from '../operator-database';
import { type Environment, readDatabaseUrl, readOutboundPolicy } from '../settings';
import { readTemporalSecurity } from '../temporal-security';
import { readMailer, readTrustedProxies } from '../web-settings';

export const CHECKS = {
  /** Refuses a wrong setting before anything has started, and adds those that the data folder provides. */
  async settings({ folder, env }: { folder: string; env: Environment }): Promise<Environment> {
    for (const read of [readOutboundPolicy, readBroker, readMailer, readTrustedProxies, readTemporalSecurity])
      read(env);
    readLoadLimits(env);
    readLogLevel(env.MILLRACE_LOG_LEVEL);
    const settings = {
      ...provideKeyFile(folder, env),
      ...env,
      MILLRACE_METRICS_TOKEN: provideMetricsToken(folder, env),
    };
    readMasterKeys(settings);
    return settings;
  },

  /** Migrates, and refuses a pooler that drops the role, or a master key that does not open the stored secrets. */
  database: (env: Environment): Promise<{ setupToken: string | undefined }> =>
    withDatabase(readDatabaseUrl(env), async (db) => {
      await requireRowSecurity(db);
      await readDataKeys(db, readMasterKeys(env));
      return { setupToken: await issueSetupToken(db) };
    }),
};
