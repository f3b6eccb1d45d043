import { execFile } from 'node:child_process';
import { accessSync, constants, existsSync, mkdirSync } from 'node:fs';
import { mkdtemp, rename, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { messageOf, Refusal } from '@/model/errors';
import { BUILD_FOLDER } from '../machine/paths.mjs';
import { showProgress } from '../machine/progress.mjs';
import { TEMPORAL_VERSION } from './temporal-version';

export interface TemporalBinary {
  path: string;
  version: string;
}

function isWritable(folder: string): boolean {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

async function namedBinary(given: string): Promise<TemporalBinary> {
  const path = given.includes('/') ? resolve(given) : given;
  const printed = await promisify(execFile)(path, ['--version']).catch(() => undefined);
  // The whole line, with the server's version, since every build by conda-forge calls itself 0.0.0-DEV.
  const version = /temporal version (.+)/.exec(printed?.stdout ?? '')?.[1];
  if (version) return { path, version };
  throw new Refusal(
    'BAD_INPUT',
    `MILLRACE_TEMPORAL_BIN names ${given}, which is not a Temporal binary that runs here; correct or unset it.`,
  );
}

/** The binary, or the sentence that says why there is none. `spareFolder` keeps it if the project's is read-only. */
export async function findTemporal(
  spareFolder: string,
): Promise<TemporalBinary | { unavailableReason: string }> {
  if (process.env.MILLRACE_TEMPORAL_BIN) return namedBinary(process.env.MILLRACE_TEMPORAL_BIN);
  const name = `temporal-${TEMPORAL_VERSION}`;
  const cached = [BUILD_FOLDER, spareFolder].map((folder) => join(folder, name)).find(existsSync);
  if (cached) return { path: cached, version: TEMPORAL_VERSION };

  const { temporalSources } = await import('./temporal-download');
  const cache = isWritable(BUILD_FOLDER) ? BUILD_FOLDER : spareFolder;
  const faults: string[] = [];
  for (const [source, fetchInto] of Object.entries(temporalSources())) {
    const staging = await mkdtemp(join(cache, 'download-'));
    try {
      const binary = await showProgress(`Fetching Temporal ${TEMPORAL_VERSION} from ${source}`, () =>
        fetchInto(staging),
      );
      await rename(binary, join(cache, name));
      return { path: join(cache, name), version: TEMPORAL_VERSION };
    } catch (error) {
      faults.push(`${source}: ${messageOf(error)}`);
    } finally {
      await rm(staging, { recursive: true, force: true });
    }
  }
  return {
    unavailableReason: `Temporal could not be fetched (${faults.join('; ')}); set MILLRACE_TEMPORAL_BIN or TEMPORAL_ADDRESS, and restart.`,
  };
}
