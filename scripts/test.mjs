// `npm test`. It starts on Node 20 with nothing installed.
import { spawnSync } from 'node:child_process';
import { buildCommands, buildPages, buildWorkflows } from '../cli/bootstrap/build.mjs';
import { installDependencies } from '../cli/bootstrap/install.mjs';
import { isPinnedNode, rerunOnPinnedNode } from '../cli/bootstrap/pinned-node.mjs';
import { ROOT } from '../runtime/machine/paths.mjs';
import { say } from '../runtime/machine/progress.mjs';
import { CHROMIUM, installPackage, SERVERS } from '../testing/system-packages.mjs';

const SUITES = [
  { name: 'lint', command: 'npm run --silent lint' },
  { name: 'types', command: 'npm run --silent types' },
  { name: 'imports', command: 'npm run --silent imports' },
  { name: 'unit', command: 'npx vitest run --project unit' },
  { name: 'stack', command: 'npx vitest run --project stack' },
  {
    name: 'integration',
    command: 'npx vitest run --project integration',
    needsBuild: true,
    needs: [...SERVERS, CHROMIUM],
  },
  { name: 'system', command: 'npx vitest run --project system', needsBuild: true },
  {
    name: 'browser',
    command: 'npx playwright test',
    needsBuild: true,
    needs: [CHROMIUM],
  },
  // One file at a time, so that two never install the same server at once.
  {
    name: 'services',
    command: 'npx vitest run --project services --no-file-parallelism',
    needsBuild: true,
    onlyIfNamed: true,
  },
];

async function outcomeOf({ command, needs = [], needsBuild }) {
  for (const { name } of needs.filter(({ isThere }) => !isThere())) {
    say(`Installing the system package ${name}…`);
    if (!installPackage(name))
      return `left out, as the system package "${name}" is missing and cannot be installed`;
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
  const isWanted = ({ name, onlyIfNamed }) => (wanted.length === 0 ? !onlyIfNamed : wanted.includes(name));
  for (const suite of SUITES.filter(isWanted)) {
    say(`\n== ${suite.name}`);
    const startedAt = Date.now();
    results.push({
      ...suite,
      outcome: await outcomeOf(suite),
      seconds: Math.round((Date.now() - startedAt) / 1000),
    });
  }
  say('');
  for (const { name, outcome, seconds } of results) say(`${name.padEnd(12)} ${outcome} (${seconds} s)`);
  const mayLeaveOut = process.env.CI !== 'true';
  return results.every(({ outcome }) => outcome === 'passed' || (mayLeaveOut && outcome !== 'FAILED'))
    ? 0
    : 1;
}

process.channel?.unref();
await installDependencies(true);
process.exitCode = isPinnedNode() ? await runSuites(process.argv.slice(2)) : await rerunOnPinnedNode();
