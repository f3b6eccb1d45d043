import type { Database } from '@/db/database';
import { Refusal } from '@/model/errors';
import { decrypt, encrypt } from './cipher';
import { newestDataKey, readDataKeys } from './data-keys';
import type { MasterKeys } from './master-key';

/** Whose a secret is and what it is for, such as `totp`. It opens under the same binding only. */
export type Binding = ({ organizationId: string } | { userId: string }) & { purpose: string };

const FORMAT = 'v1';

function associatedData(binding: Binding): string {
  const owner = 'userId' in binding ? ['user', binding.userId] : ['organization', binding.organizationId];
  return JSON.stringify([FORMAT, ...owner, binding.purpose]);
}

/** Encrypts secrets for storage. It uses the system handle, so call it outside a transaction of that handle. */
export class Keyring {
  private known = new Map<string, Buffer>();

  constructor(
    private readonly db: Database,
    private readonly masterKeys: MasterKeys,
  ) {}

  /** Gives text for any `text` column. Rotating the master key never changes it. */
  async seal(secret: string, binding: Binding): Promise<string> {
    const { id, bytes } = await newestDataKey(this.db, this.masterKeys);
    return [FORMAT, id, encrypt(bytes, Buffer.from(secret), associatedData(binding))].join('.');
  }

  async open(sealed: string, binding: Binding): Promise<string> {
    const [, keyId = '', text = ''] = sealed.split('.');
    if (!this.known.has(keyId)) {
      const keys = await readDataKeys(this.db, this.masterKeys);
      this.known = new Map(keys.map(({ id, bytes }) => [id, bytes]));
    }
    const key = this.known.get(keyId);
    const secret = key && decrypt(key, text, associatedData(binding));
    if (!secret) throw new Refusal('CONFLICT', 'A stored secret cannot be decrypted; enter it again.');
    return secret.toString();
  }
}
