import { requireRowSecurity } from '@/db/tenant-role';
import { readDataKeys } from '@/domain/access/secrets/data-keys';
import { issueSetupToken } from '@/domain/automation/onboarding/setup';
import { withDatabase } from '../installation/operator-database';
import { readLogLevel } from '../log';
import { readBroker } from '../settings/broker';
import { readLoadLimits } from '../settings/limits';
import { provideKeyFile, readMasterKeys } from '../settings/master-keys';
import { provideMetricsToken } from '../settings/metrics';
import { type Environment, readDatabaseUrl, readOutboundPolicy } from '../settings/settings';
import { readTemporalSecurity } from '../settings/temporal-security';
import { readMailer, readTrustedProxies } from '../settings/web';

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
