import { CommanderError } from 'commander';
import { messageOf } from '@/model/errors';
import { say } from '../runtime/machine/progress.mjs';
import { createProgram } from './program';

const FAILURE = 1;
const WRONG_CALL = 2;

// A channel to a parent tells us when it dies, but must not keep a finished command alive.
process.channel?.unref();

// A reader such as `head` may leave before the end.
process.stdout.on('error', () => {});
process.stderr.on('error', () => {});

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : WRONG_CALL;
  } else {
    say(messageOf(error).replace(/\s*\n\s*/g, ' '));
    process.exitCode = FAILURE;
  }
}
