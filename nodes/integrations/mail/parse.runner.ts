import { defineRunner } from '@/model/node-runner';
import { chosenFile } from '@/nodes/kit/files/choose';
import { isMail } from '@/nodes/kit/files/file-kind';
import { emailParseNode } from './parse';
import { threadRootOf } from './reading/envelope';
import { mailOutput } from './reading/output';
import { readMailFile } from './reading/read-file';

export const emailParseRunner = defineRunner(emailParseNode, async (context) => {
  const { config } = context;
  const { mail, files } = await readMailFile(context, await chosenFile(context, config.file, isMail), config);
  const { envelope } = mail;
  const place = {
    id: envelope.messageId,
    threadId: threadRootOf(envelope),
    account: envelope.deliveredTo ?? envelope.to[0]?.address ?? null,
    receivedAt: null,
  };
  return { output: mailOutput(mail, place, files, config), files };
});
