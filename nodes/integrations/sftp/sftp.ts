import { z } from 'zod';
import { connectionField } from '@/model/connection-fields';
import { flag, textTemplate } from '@/model/fields';
import { defineNode } from '@/model/node-definition';
import { whichFiles } from '@/nodes/kit/files/fields';
import { templateInBrief } from '@/nodes/kit/summaries';
import { sftpConnection } from './connection';

const FILE = { name: 'orders.csv', path: '/orders.csv', size: 0 };
const ENTRY = { ...FILE, type: 'file', modifiedAt: '2030-01-31T09:30:00.000Z' };
const VERBS = { upload: 'Upload to', download: 'Download', list: 'List' };

const forUploads = { field: 'operation', is: ['upload'] };

export const sftpNode = defineNode({
  type: 'sftp',
  title: 'SFTP',
  family: 'Files',
  icon: 'folder-sync',
  description:
    'Uploads, downloads or lists files on a server. An upload gets its name only once it is whole, so nothing that ' +
    'watches the folder reads half a file. An expression in the path cannot be nil, or lead it up by `..`.',
  output:
    '`{ files, count }`, with the `name`, `path` and `size` of each. A listing adds `type` (`file`, `folder` or `link`) ' +
    'and `modifiedAt`. A download also puts out the files themselves.',
  nature: 'effect',
  reachesOut: true,
  // Whatever watches the folder may have taken the file away, and would take it again.
  isSafeToRepeat: ({ operation }) => operation !== 'upload',
  config: z.strictObject({
    connection: connectionField([sftpConnection]).describe('The name of an SFTP connection.'),
    operation: z.enum(['upload', 'download', 'list']).describe('What to do.'),
    path: textTemplate()
      .min(1)
      .describe('A file, or a folder. For an upload or a download, a folder ends in `/`.'),
    files: whichFiles("The files to upload; without it, all the input's."),
    pattern: textTemplate().optional().describe('Of a folder, only the names that fit, such as `*.csv`.'),
    ifExists: z
      .enum(['replace', 'skip', 'fail'])
      .default('replace')
      .describe('What an upload does about a file of that name.'),
    atomic: flag(
      true,
      'Turn this off for a server that allows no renaming, to write under the real name at once.',
    ),
  }),
  example: { connection: 'Carrier', operation: 'upload', path: 'inbox/' },
  exampleOutput: ({ operation }) => ({ files: [operation === 'list' ? ENTRY : FILE], count: 1 }),
  summary: ({ operation, path }) => `${VERBS[operation]} ${templateInBrief(path)}`,
  form: {
    fields: {
      connection: {},
      operation: {},
      path: { placeholder: 'inbox/' },
      files: { shownWhen: forUploads },
      pattern: { shownWhen: { field: 'operation', is: ['download', 'list'] }, placeholder: '*.csv' },
      ifExists: { shownWhen: forUploads },
      atomic: { label: 'Rename when whole', shownWhen: forUploads, advanced: true },
    },
  },
});
