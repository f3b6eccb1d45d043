import type { NodeCatalog, NodeDefinition } from '@/model/node-definition';
import { approvalNode } from './core/approvals/approval';
import { codeNode } from './core/code/code';
import { dataNodes } from './core/data/definitions';
import { deviceNodes } from './core/devices/definitions';
import { tableReadNode } from './core/files/table-read';
import { tableWriteNode } from './core/files/table-write';
import { httpNode } from './core/http/http';
import { itemTrigger } from './core/items/trigger';
import { logicNodes } from './core/logic/definitions';
import { ocrNode } from './core/ocr/ocr';
import { subprocessNode } from './core/subprocesses/subprocess';
import { taskAwaitNode } from './core/tasks/await';
import { taskCreateNode } from './core/tasks/create';
import { triggerNodes } from './core/triggers/definitions';
import { extractNode } from './integrations/ai/extract/extract';
import { llmNode } from './integrations/ai/llm/llm';
import { airtableNodes } from './integrations/airtable/definitions';
import { amqpPublishNode } from './integrations/amqp/publish';
import { browserNode } from './integrations/browser/browser';
import { elasticsearchNodes } from './integrations/elasticsearch/definitions';
import { kafkaPublishNode } from './integrations/kafka/publish';
import { mailNodes } from './integrations/mail/definitions';
import { mongodbNodes } from './integrations/mongodb/definitions';
import { redisNodes } from './integrations/redis/definitions';
import { sftpNode } from './integrations/sftp/sftp';
import { sqlNodes } from './integrations/sql/definitions';

const all: NodeDefinition[] = [
  ...triggerNodes,
  ...logicNodes,
  subprocessNode,
  approvalNode,
  ...dataNodes,
  codeNode,
  httpNode,
  ...mailNodes,
  browserNode,
  ...deviceNodes,
  taskCreateNode,
  taskAwaitNode,
  itemTrigger,
  tableReadNode,
  tableWriteNode,
  ocrNode,
  ...redisNodes,
  ...mongodbNodes,
  ...elasticsearchNodes,
  kafkaPublishNode,
  amqpPublishNode,
  sftpNode,
  llmNode,
  extractNode,
  ...sqlNodes,
  ...airtableNodes,
];

export const NODE_DEFINITIONS: NodeCatalog = new Map(all.map((definition) => [definition.type, definition]));
