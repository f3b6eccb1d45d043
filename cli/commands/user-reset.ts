import { resetAccount } from '@/domain/access/accounts/password-changes';
import { databaseUrlFor, withDatabase } from '@/runtime/installation/operator-database';
import { printJson } from '../kit/io';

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
