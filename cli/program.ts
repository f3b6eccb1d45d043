import { Command, InvalidArgumentError, Option } from 'commander';
import { MAKES, REGIONS } from '@/device-bridge/drivers/llrp/simulator/makes';
import { manifestIn, ROOT } from '../runtime/machine/paths.mjs';

function toPort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('It must be a number up to 65535.');
}

function toSize(text: string): number {
  if (/^[1-9]\d{0,6}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number of megabytes.');
}

function toUrl(text: string): string {
  if (/^https?:\/\/./.test(text) && URL.canParse(text)) return text.replace(/\/+$/, '');
  throw new InvalidArgumentError('It must be an address such as http://127.0.0.1:3000.');
}

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function listening(command: Command, port = 3000): Command {
  return command
    .option('--port <number>', 'the port to listen on; 0 picks a free one', toPort, port)
    .option('--host <address>', 'the address to listen on', '127.0.0.1');
}

function withData(command: Command): Command {
  return command.option('--data <folder>', 'the data folder', './.millrace');
}

function withServer(command: Command): Command {
  const url = new Option('--url <address>', 'the server')
    .env('MILLRACE_URL')
    .argParser(toUrl)
    .default('http://127.0.0.1:3000');
  return command
    .addOption(url)
    .addOption(new Option('--key <key>', 'an API key').env('MILLRACE_KEY').makeOptionMandatory());
}

/** Each command loads its code when it is called, so that `eval` does not wait for Next.js and Temporal. */
export function createProgram(): Command {
  const program = new Command('millrace')
    .description('Automation for the back office and the floor. Results are JSON on standard output.')
    .version(manifestIn(ROOT).version)
    .exitOverride();

  withData(listening(program.command('start')))
    .description(
      'run the whole product: PostgreSQL, Temporal, RabbitMQ, the web server, the worker and the bridge',
    )
    .action(async (options) => (await import('./commands/start')).start(options));
  listening(program.command('web'))
    .description('run one web server, against DATABASE_URL and TEMPORAL_ADDRESS')
    .action(async (options) => (await import('./commands/web')).web(options));
  program
    .command('worker')
    .description('run one worker, against DATABASE_URL and TEMPORAL_ADDRESS')
    .action(async () => (await import('./commands/worker')).worker());
  withData(program.command('bridge'))
    .description("drive readers: on site, with a site's AMQP_URL, or beside the platform, with DATABASE_URL")
    .option(
      '--spool-mb <number>',
      "the most that a site's bridge keeps on disk while it is cut off",
      toSize,
      1024,
    )
    .action(async (options) => (await import('./commands/bridge')).bridge(options));

  program
    .command('build')
    .description('install and build all that the roles need, ahead of their first start')
    // The launcher has done it by now.
    .action(() => {});

  withData(program.command('org').description('manage organizations').command('create'))
    .description('create an organization and its admin, whose password is read from standard input')
    .requiredOption('--name <name>', "the organization's name")
    .requiredOption('--email <address>', "the admin's address")
    .action(async (options) => (await import('./commands/org-create')).orgCreate(options));

  withData(program.command('user').description('manage accounts').command('reset'))
    .description('print a link with which someone who is locked out chooses a new password')
    .requiredOption('--email <address>', "the account's address")
    .option('--two-factor', 'also turn off its two-factor authentication')
    .action(async (options) => (await import('./commands/user-reset')).userReset(options));

  withData(program.command('rotate-key'))
    .description('replace the master key that protects stored secrets, beside a running Millrace')
    .action(async (options) => (await import('./commands/rotate-key')).rotateKey(options));

  withData(program.command('backup <file>'))
    .description(
      'save the database, the files and the keys, whether Millrace runs or not; - is standard output',
    )
    .option('--without-files', "leave out the files' bytes, where their store has backups of its own")
    .option('--without-keys', 'leave out the master key and the secret, which you then keep yourself')
    .action(async (file, options) => (await import('./commands/backup')).backup(file, options));
  withData(program.command('restore <file>'))
    .description('bring a backup back, while Millrace is stopped; - is standard input')
    .option('--replace', 'take the place of the installation that is there')
    .option('--check', 'only read the backup through, and say what it holds')
    .option('--without-keys', 'go on although the master key of its secrets is lost')
    .action(async (file, options) => (await import('./commands/restore')).restore(file, options));
  withData(program.command('doctor'))
    .description('check the settings and each part of an installation, and say what to mend')
    .action(async (options) => (await import('./commands/doctor')).doctor(options));

  withServer(program.command('push <files...>'))
    .description("create or update the process of each file's name, and publish it")
    .option('--force', 'replace a draft that has unpublished changes')
    .action(async (files, options) => (await import('./commands/push')).push(files, options));
  withServer(program.command('pull <name>'))
    .description("print a process's file")
    .action(async (name, options) => (await import('./commands/pull')).pull(name, options));

  program
    .command('run <file>')
    .description('run a process file in memory, with no server, and print its result; - is standard input')
    .option('--input <file>', "JSON to use as the trigger's output")
    .option('--attach <file>', 'a file that comes with the input; repeat it for several', collect)
    .option(
      '--stored <file>',
      'a file that stands in for one on the Files page; repeat it for several',
      collect,
    )
    .option('--save <folder>', 'where to save the files that the steps make')
    .action(async (file, options) => (await import('./commands/run')).run(file, options));
  program
    .command('check <files...>')
    .description('say what publishing would say')
    .action(async (files) => (await import('./commands/check')).check(files));
  program
    .command('eval <template>')
    .description("print a template's value")
    .option('--input <file>', 'JSON to use as $input; - is standard input')
    .action(async (template, options) => (await import('./commands/eval')).evaluate(template, options));

  listening(program.command('simulate').description('stand in for hardware').command('reader'), 5084)
    .description('run an LLRP reader with tags that move between its antennas')
    .option('--antennas <number>', 'how many antennas it has', wholeNumber(1, 64), 4)
    .option('--tags <number>', 'how many tags are in view', wholeNumber(0, 200_000), 12)
    .option('--rate <number>', 'reads a second, of all tags together', wholeNumber(1, 100_000), 20)
    .option('--seed <number>', 'another seed gives other tags', wholeNumber(0, 2 ** 31 - 1), 1)
    .addOption(new Option('--make <name>', 'whose habits it has').choices(MAKES).default('impinj'))
    .addOption(new Option('--region <name>', 'hopping or fixed frequencies').choices(REGIONS).default('fcc'))
    .option('--xarray', 'be an Impinj xArray, which can locate tags')
    .action(async (options) => (await import('./commands/simulate-reader')).simulateReader(options));
  program
    .command('llrp')
    .description('work with the protocol of RFID readers')
    .command('decode <file>')
    .description('print LLRP messages, binary or hex, as a JSON list; - is standard input')
    .option('--body-of <message>', 'the file is one such message without its header, as in RO_ACCESS_REPORT')
    .action(async (file, options) => (await import('./commands/llrp-decode')).llrpDecode(file, options));
  return program;
}
