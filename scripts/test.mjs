// `npm test`. It starts on Node 20 with nothing installed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { installDependencies } from '../cli/bootstrap/install.mjs';
import { isPinnedNode, rerunOnPinnedNode } from '../cli/bootstrap/pinned-node.mjs';
import { BUILD_FOLDER, ROOT } from '../runtime/machine/paths.mjs';
import { say } from '../runtime/machine/progress.mjs';
import { CHROMIUM, installPackage, RABBITMQ, SERVERS } from '../testing/system-packages.mjs';

const SUITES = {
  build: { command: 'node cli/millrace.mjs build' },
  lint: { command: 'npm run --silent lint' },
  types: { command: 'npm run --silent types' },
  imports: { command: 'npm run --silent imports' },
  unused: { command: 'npm run --silent unused' },
  unit: { command: 'npx vitest run --project unit' },
  stack: { command: 'npx vitest run --project stack' },
  integration: {
    command: 'npx vitest run --project integration',
    needsBuild: true,
    needs: [...SERVERS, CHROMIUM],
  },
  system: { command: 'npx vitest run --project system', needsBuild: true, needs: [RABBITMQ] },
  browser: { command: 'npx playwright test', needsBuild: true, needs: [CHROMIUM] },
  // One file at a time, so that two never install the same server at once.
  services: {
    command: 'npx vitest run --project services --no-file-parallelism',
    needsBuild: true,
    needs: [RABBITMQ],
    onlyIfNamed: true,
  },
};

// Stages run in order, and the lists of a stage run side by side. `build` and `types` use one core, and `system` mostly
// waits. `types` reads what `build` writes. The browser fills two cores by itself.
const STAGES = [
  [
    ['build', 'types'],
    ['lint', 'imports', 'unused', 'unit'],
  ],
  [['stack', 'integration'], ['system']],
  [['browser', 'services']],
];

const LOGS = join(BUILD_FOLDER, 'test-logs');
// The suites start hundreds of processes on the same code, and this saves each a quarter of its start.
const ENV = { NODE_COMPILE_CACHE: join(BUILD_FOLDER, 'compile-cache'), ...process.env };

function chooseSuites(named) {
  const names = Object.keys(SUITES);
  const unknown = named.find((name) => !names.includes(name));
  if (unknown) throw new Error(`There is no suite "${unknown}"; the suites are ${names.join(', ')}.`);
  const wanted = named.length > 0 ? named : names.filter((name) => !SUITES[name].onlyIfNamed);
  return wanted.some((name) => SUITES[name].needsBuild) ? ['build', ...wanted] : wanted;
}

/** Gives the first that is missing and cannot be installed. */
function installPackages(packages = []) {
  return packages.find(({ name, isThere }) => {
    if (isThere()) return false;
    say(`Installing the system package ${name}…`);
    return !installPackage(name);
  });
}

/** A suite that is not alone prints when it has ended, so that two never mix their lines. */
async function passes(name, isAlone) {
  const log = join(LOGS, `${name}.log`);
  say(isAlone ? `\n== ${name}` : `Running ${name}, whose output so far is in ${log}`);
  const output = isAlone ? 'inherit' : openSync(log, 'w');
  const child = spawn(SUITES[name].command, {
    cwd: ROOT,
    env: ENV,
    shell: true,
    stdio: ['ignore', output, output],
  });
  const [code] = await once(child, 'exit');
  if (!isAlone) {
    closeSync(output);
    say(`\n== ${name}\n${readFileSync(log, 'utf8')}`);
  }
  return code === 0;
}

async function runSuite(name, isAlone) {
  const startedAt = Date.now();
  const missing = installPackages(SUITES[name].needs);
  if (missing)
    return {
      name,
      outcome: `left out, as the system package "${missing.name}" is missing and cannot be installed`,
    };
  const outcome = (await passes(name, isAlone)) ? 'passed' : 'FAILED';
  return { name, outcome, seconds: Math.round((Date.now() - startedAt) / 1000) };
}

async function runSuites(named) {
  const wanted = chooseSuites(named);
  const results = [];
  mkdirSync(LOGS, { recursive: true });
  for (const stage of STAGES) {
    const lists = stage
      .map((list) => list.filter((name) => wanted.includes(name)))
      .filter((list) => list.length > 0);
    await Promise.all(
      lists.map(async (list) => {
        for (const name of list) results.push(await runSuite(name, lists.length === 1));
      }),
    );
  }
  say('');
  for (const { name, outcome, seconds = 0 } of results) say(`${name.padEnd(12)} ${outcome} (${seconds} s)`);
  const mayLeaveOut = process.env.CI !== 'true';
  return results.every(({ outcome }) => outcome === 'passed' || (mayLeaveOut && outcome !== 'FAILED'))
    ? 0
    : 1;
}

process.channel?.unref();
await installDependencies(true);
process.exitCode = isPinnedNode() ? await runSuites(process.argv.slice(2)) : await rerunOnPinnedNode();
