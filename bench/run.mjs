// `npm run bench -- [name…|all] [options of "speed"]`. It starts on Node 20 with nothing installed.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { buildCommands, buildPages, buildWorkflows } from '../cli/bootstrap/build.mjs';
import { installDependencies } from '../cli/bootstrap/install.mjs';
import { isPinnedNode, rerunOnPinnedNode } from '../cli/bootstrap/pinned-node.mjs';
import { ROOT } from '../runtime/machine/paths.mjs';
import { say } from '../runtime/machine/progress.mjs';

const BENCHMARKS = readdirSync(`${ROOT}/bench`).flatMap((file) => /^(.+)\.ts$/.exec(file)?.[1] ?? []);

async function runBenchmarks(args) {
  const firstOption = args.findIndex((arg) => arg.startsWith('--'));
  const [names, options] =
    firstOption < 0 ? [args, []] : [args.slice(0, firstOption), args.slice(firstOption)];
  const wanted = names.includes('all') ? BENCHMARKS : names.length > 0 ? names : ['speed'];
  const unknown = wanted.find((name) => !BENCHMARKS.includes(name));
  if (unknown) {
    say(`There is no benchmark "${unknown}"; there are ${BENCHMARKS.join(', ')}, and "all".`);
    return 2;
  }
  for (const build of [buildCommands, buildWorkflows, buildPages]) await build();
  for (const name of wanted) {
    say(`\n== ${name}`);
    const command = ['--import', 'tsx', `bench/${name}.ts`, ...(name === 'speed' ? options : [])];
    if (spawnSync(process.execPath, command, { cwd: ROOT, stdio: 'inherit' }).status !== 0) return 1;
  }
  return 0;
}

process.channel?.unref();
await installDependencies(true);
process.exitCode = isPinnedNode() ? await runBenchmarks(process.argv.slice(2)) : await rerunOnPinnedNode();
