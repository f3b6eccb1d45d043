import { messageOf } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import { defineRunner } from '@/model/node-runner';
import type { FileHandle } from '@/model/run';
import { unreadable } from '@/model/run-files';
import { chosenFile } from '../files/choose';
import { readWhole } from '../files/read-whole';
import { emailParseNode } from './parse';
import { threadRootOf } from './reading/envelope';
import { mailOutput } from './reading/output';
import { readMail } from './reading/read-mail';
import { sourceOfSavedMail } from './reading/saved-mail';

export const emailParseRunner = defineRunner(emailParseNode, async (context) => {
  const { config, services, log } = context;
  const file = await chosenFile(context, config.file);
  const source = sourceOfSavedMail(file.name, await readWhole(context, file, LIMITS.mailBytes));
  const mail = await readMail(source, config).catch((error: unknown) => {
    throw unreadable(file.name, `cannot be read as a mail: ${messageOf(error)}`);
  });
  const files: FileHandle[] = [];
  for (const attachment of mail.attachments) files.push(await services.files.write(attachment));
  for (const { message } of mail.problems) log('warn', message);

  const { envelope } = mail;
  const place = {
    id: envelope.messageId,
    threadId: threadRootOf(envelope),
    account: envelope.deliveredTo ?? envelope.to[0]?.address ?? null,
    receivedAt: null,
  };
  return { output: mailOutput(mail, place, files, config), files };
});
