import { messageOf } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import type { RunnerContext } from '@/model/node-runner';
import type { FileHandle } from '@/model/run';
import { unreadable } from '@/model/run-files';
import { readWhole } from '@/nodes/kit/files/read-whole';
import type { ReadingOptions } from './fields';
import { type Mail, readMail } from './read-mail';
import { sourceOfSavedMail } from './saved-mail';

/** Reads an `.eml` file, stores its attachments as `files`, and logs its problems. */
export async function readMailFile(
  context: Pick<RunnerContext<unknown>, 'services' | 'signal' | 'log'>,
  file: FileHandle,
  options: Omit<ReadingOptions, 'separateAttachments'>,
): Promise<{ mail: Mail; files: FileHandle[] }> {
  const source = sourceOfSavedMail(file.name, await readWhole(context, file, LIMITS.mailBytes));
  const mail = await readMail(source, options).catch((error: unknown) => {
    throw unreadable(file.name, `cannot be read as a mail: ${messageOf(error)}`);
  });
  const files: FileHandle[] = [];
  for (const attachment of mail.attachments) files.push(await context.services.files.write(attachment));
  for (const { message } of mail.problems) context.log('warn', message);
  return { mail, files };
}
