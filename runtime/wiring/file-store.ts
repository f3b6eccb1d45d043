import { diskStore } from '@/domain/resources/files/disk-store';
import type { FileStore } from '@/domain/resources/files/file-store';
import { type S3Location, s3Store } from '@/domain/resources/files/s3-store';
import { Refusal } from '@/model/errors';
import type { Environment } from '../settings/settings';

/** An installation that takes no files needs no location for them. */
function unavailableStore(): FileStore {
  const message =
    'This installation keeps no files until MILLRACE_FILES names a folder or a bucket for them.';
  const refuse = (): Promise<never> => Promise.reject(new Refusal('UNAVAILABLE', message));
  return { write: refuse, read: refuse, remove: async () => {} };
}

function readS3Location(address: string, env: Environment): S3Location {
  const [, bucket, path = ''] = /^s3:\/\/([\w.-]+)(?:\/([^?#]*))?$/.exec(address) ?? [];
  if (!bucket)
    throw new Refusal(
      'BAD_INPUT',
      'MILLRACE_FILES must be a folder, or an address such as s3://bucket/folder.',
    );
  const {
    AWS_ACCESS_KEY_ID: accessKeyId,
    AWS_SECRET_ACCESS_KEY: secretAccessKey,
    AWS_SESSION_TOKEN: sessionToken,
  } = env;
  const endpoint = env.AWS_ENDPOINT_URL_S3 || env.AWS_ENDPOINT_URL;
  const config: S3Location['config'] = {
    region: env.AWS_REGION || 'us-east-1',
    followRegionRedirects: true,
    // Without keys, the SDK finds the machine's or the container's role.
    ...(accessKeyId && secretAccessKey && { credentials: { accessKeyId, secretAccessKey, sessionToken } }),
    // Other makers' servers seldom have a name for each bucket, or know the newest checksums.
    ...(endpoint && { endpoint, forcePathStyle: true, requestChecksumCalculation: 'WHEN_REQUIRED' }),
  };
  return { bucket, prefix: path.replace(/(?<=[^/])\/*$/, '/'), config };
}

export function openFileStore(env: Environment): FileStore {
  const location = env.MILLRACE_FILES;
  if (!location) return unavailableStore();
  return location.includes('://') ? s3Store(readS3Location(location, env)) : diskStore(location);
}
