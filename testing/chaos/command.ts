import { Command, InvalidArgumentError } from 'commander';
import { say } from '@/runtime/machine/progress.mjs';
import { runChaos } from './chaos';

const WRONG_CALL = 2;

function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

const options = new Command('npm run chaos --')
  .description(
    'Drives mixed runs through an installation of its own while it stops, pauses and kills its parts.',
  )
  .option('--runs <N>', 'how many runs to start', wholeNumber, 2_000)
  .option('--stops <N>', 'how many times to stop a part in order, or pause PostgreSQL', wholeNumber, 21)
  .option('--kills <N>', 'how many times to kill a part', wholeNumber, 24)
  .option('--seed <N>', 'chooses the runs, and what is disrupted when', wholeNumber, 1)
  .exitOverride(({ exitCode }) => process.exit(exitCode && WRONG_CALL))
  .parse()
  .opts();

const report = await runChaos({ ...options, say });
process.stdout.write(`${JSON.stringify(report, null, 2)}\n`);
process.exitCode = report.faults.length > 0 ? 1 : 0;
