import { Readable } from 'node:stream';
import type { S3ClientConfig } from '@aws-sdk/client-s3';
import { OnFirstUse } from '@/lib/on-first-use';
import type { FileAddress, FileStore } from './file-store';

export interface S3Location {
  bucket: string;
  /** Empty, or ending in a slash. */
  prefix: string;
  config: S3ClientConfig;
}

/** The least that S3 takes. Two are in flight at a time, which bounds an upload's memory. */
const PART_BYTES = 5 * 2 ** 20;
const TIMEOUTS = { connectionTimeout: 10_000, socketTimeout: 60_000 };

/** The operator chose this address, so it does not pass the guard, which is for those that tenants choose. */
export function s3Store({ bucket, prefix, config }: S3Location): FileStore {
  const s3 = new OnFirstUse(async () => {
    const sdk = await import('@aws-sdk/client-s3');
    return { sdk, client: new sdk.S3Client({ ...config, requestHandler: TIMEOUTS }) };
  });
  const objectOf = ({ organizationId, id }: FileAddress): { Bucket: string; Key: string } => ({
    Bucket: bucket,
    Key: `${prefix}${organizationId}/${id}`,
  });

  return {
    async write(file, content) {
      const [{ client }, { Upload }] = await Promise.all([s3.get(), import('@aws-sdk/lib-storage')]);
      const Body = content instanceof Uint8Array ? content : Readable.from(content, { objectMode: false });
      await new Upload({
        client,
        params: { ...objectOf(file), Body },
        partSize: PART_BYTES,
        queueSize: 2,
      }).done();
    },
    async read(file) {
      const { sdk, client } = await s3.get();
      try {
        return (await client.send(new sdk.GetObjectCommand(objectOf(file)))).Body as Readable;
      } catch (error) {
        if (error instanceof sdk.NoSuchKey) return undefined;
        throw error;
      }
    },
    async remove(file) {
      const { sdk, client } = await s3.get();
      await client.send(new sdk.DeleteObjectCommand(objectOf(file)));
    },
  };
}
