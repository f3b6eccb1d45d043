import { resetAccount } from '@/domain/access/identity/password-changes';
import { printJson } from '../io';
import { databaseUrlFor, withDatabase } from '../operator-database';

export async function userReset({
  data,
  ...account
}: {
  email: string;
  twoFactor?: boolean;
  data: string;
}): Promise<void> {
  printJson(await withDatabase(databaseUrlFor(data), (db) => resetAccount(db, account)));
}
