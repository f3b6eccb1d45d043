// `npm test`. It starts on Node 20 with nothing installed.
import { spawnSync } from 'node:child_process';
import { buildCommands, buildPages, buildWorkflows } from '../cli/bootstrap/build.mjs';
import { installDependencies } from '../cli/bootstrap/install.mjs';
import { ROOT } from '../cli/bootstrap/paths.mjs';
import { isPinnedNode, rerunOnPinnedNode } from '../cli/bootstrap/pinned-node.mjs';
import { say } from '../cli/bootstrap/progress.mjs';
import { findChromium, installPackage } from './system-packages.mjs';

const SUITES = [
  { name: 'lint', command: 'npm run --silent lint' },
  { name: 'types', command: 'npm run --silent types' },
  { name: 'imports', command: 'npm run --silent imports' },
  { name: 'unit', command: 'npx vitest run --project unit' },
  { name: 'stack', command: 'npx vitest run --project stack' },
  { name: 'system', command: 'npx vitest run --project system', needsBuild: true },
  {
    name: 'browser',
    command: 'npx playwright test',
    needsBuild: true,
    needs: { name: 'chromium', isThere: findChromium },
  },
];

async function outcomeOf({ command, needs, needsBuild }) {
  if (needs && !needs.isThere()) {
    say(`Installing the system package ${needs.name}…`);
    if (!installPackage(needs.name))
      return `left out, as the system package "${needs.name}" is missing and cannot be installed`;
  }
  for (const build of needsBuild ? [buildCommands, buildWorkflows, buildPages] : []) await build();
  return spawnSync(command, { cwd: ROOT, shell: true, stdio: 'inherit' }).status === 0 ? 'passed' : 'FAILED';
}

async function runSuites(wanted) {
  const unknown = wanted.find((name) => !SUITES.some((suite) => suite.name === name));
  if (unknown)
    throw new Error(
      `There is no suite "${unknown}"; the suites are ${SUITES.map(({ name }) => name).join(', ')}.`,
    );

  const results = [];
  for (const suite of SUITES.filter(({ name }) => wanted.length === 0 || wanted.includes(name))) {
    say(`\n== ${suite.name}`);
    const startedAt = Date.now();
    results.push({
      ...suite,
      outcome: await outcomeOf(suite),
      seconds: Math.round((Date.now() - startedAt) / 1000),
    });
  }
  say('');
  for (const { name, outcome, seconds } of results) say(`${name.padEnd(8)} ${outcome} (${seconds} s)`);
  const mayLeaveOut = process.env.CI !== 'true';
  return results.every(({ outcome }) => outcome === 'passed' || (mayLeaveOut && outcome !== 'FAILED'))
    ? 0
    : 1;
}

process.channel?.unref();
await installDependencies(true);
process.exitCode = isPinnedNode() ? await runSuites(process.argv.slice(2)) : await rerunOnPinnedNode();
