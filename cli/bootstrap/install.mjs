import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { prepareOnce } from '../../runtime/machine/lock.mjs';
import { BUILD_FOLDER, manifestIn, packageFolder, ROOT } from '../../runtime/machine/paths.mjs';
import { runQuietly, showProgress } from '../../runtime/machine/progress.mjs';

const UNFINISHED_MARK = join(BUILD_FOLDER, 'installing');

/**
 * Versions are pinned exactly, so comparing them tells whether a pull has brought new ones.
 * @param {boolean} forTests
 * @returns {boolean}
 */
function isIncomplete(forTests) {
  const { dependencies, devDependencies } = manifestIn(ROOT);
  const isMissing = Object.entries({ ...dependencies, ...(forTests && devDependencies) }).some(
    ([name, version]) => {
      const folder = packageFolder(name);
      return !folder || manifestIn(folder).version !== version;
    },
  );
  return isMissing || existsSync(UNFINISHED_MARK);
}

/** @returns {Promise<boolean>} */
export function installDependencies(forTests = false) {
  return prepareOnce(
    () => isIncomplete(forTests),
    async () => {
      if (!existsSync(join(ROOT, 'package-lock.json')))
        throw new Error('Packages that Millrace needs are missing or have other versions; install it again.');
      writeFileSync(UNFINISHED_MARK, '');
      const args = ['ci', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];
      const failure = 'The packages could not be installed; mend what npm reports above and try again.';
      await showProgress('Installing packages, which takes a minute or two', () =>
        runQuietly('npm', args, failure),
      );
      rmSync(UNFINISHED_MARK);
    },
  );
}
