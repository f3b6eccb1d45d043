import { split } from 'shlex';
import { Refusal } from '@/model/errors';

const MAX_COMMAND_LENGTH = 1_000_000;

/** Browsers on Windows put a caret before every special character, and write a line break as a caret and two. */
function fromCommandPrompt(command: string): string {
  return command.replace(/\^(\n\n|[\s\S])/g, (_, escaped: string) =>
    escaped[0] === '\n' ? escaped.slice(1) : escaped,
  );
}

function inPosixSpelling(command: string): string {
  if (/\s\^"/.test(command)) return fromCommandPrompt(command);
  // A word processor or a wiki has curled the quotes.
  const straight = /^[^'"]*[‘“]/.test(command)
    ? command.replace(/[‘’]/g, "'").replace(/[“”]/g, '"')
    : command;
  const joined = straight.replace(/[ \u00a0][\\^`][ \t]*\n[\s]*(?=[-'"]|http)/g, ' ');
  // The older way of Windows to write a quote inside quotes.
  return /\s"\[?\{\s*""/.test(joined) ? joined.replaceAll('""', '\\"') : joined;
}

/** The arguments of a curl command, as a POSIX shell, Windows' command prompt or PowerShell would pass them. */
export function curlArguments(pasted: string): string[] {
  if (pasted.length > MAX_COMMAND_LENGTH)
    throw new Refusal('TOO_LARGE', 'The command is longer than the limit of 1 MB.');
  const command = pasted
    .replace(/\r\n?/g, '\n')
    .replace(/^\s*(```\w*\s*)?([$>]\s+)?|```\s*$/g, '')
    .trim();
  if (/Invoke-(WebRequest|RestMethod)/i.test(command) && !/^curl/i.test(command))
    throw new Refusal(
      'BAD_INPUT',
      'This is PowerShell’s own command. In the browser, choose “Copy as cURL”.',
    );
  if (!/^curl(\.exe)?\s/i.test(command))
    throw new Refusal('BAD_INPUT', 'Paste a command that begins with “curl”.');
  try {
    const words = split(inPosixSpelling(command)).slice(1);
    const end = words.findIndex((word) => ['|', '>', '&&', '&', ';'].includes(word));
    return end < 0 ? words : words.slice(0, end);
  } catch {
    throw new Refusal('BAD_INPUT', 'The command ends inside a quote; was all of it copied?');
  }
}
