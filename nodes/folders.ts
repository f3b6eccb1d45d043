/**
 * The folders that hold nodes, in the order of the palette and the reference. Each has a `manifest.ts`, and a
 * `manifest.server.ts` if it has anything to run. After a change, run `npm run generate`.
 */
export const NODE_FOLDERS = [
  'core/triggers',
  'core/logic',
  'core/subprocesses',
  'core/approvals',
  'core/data',
  'core/code',
  'core/http',
  'integrations/mail',
  'integrations/browser',
  'core/devices',
  'integrations/opcua',
  'integrations/mqtt',
  'integrations/modbus',
  'core/tasks',
  'core/items',
  'core/files',
  'core/ocr',
  'integrations/redis',
  'integrations/mongodb',
  'integrations/elasticsearch',
  'integrations/ai',
  'integrations/kafka',
  'integrations/amqp',
  'integrations/sftp',
  'integrations/sql',
  'integrations/airtable',
];
