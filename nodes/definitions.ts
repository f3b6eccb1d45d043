import type { NodeCatalog, NodeDefinition } from '@/model/node-definition';
import { extractNode } from './ai/extract/extract';
import { llmNode } from './ai/llm/llm';
import { airtableNodes } from './airtable/definitions';
import { amqpPublishNode } from './amqp/publish';
import { browserNode } from './browser/browser';
import { codeNode } from './code/code';
import { dataNodes } from './data/definitions';
import { deviceNodes } from './devices/definitions';
import { elasticsearchNodes } from './elasticsearch/definitions';
import { tableReadNode } from './files/table-read';
import { tableWriteNode } from './files/table-write';
import { approvalNode } from './handoff/approval';
import { subprocessNode } from './handoff/subprocess';
import { httpNode } from './http/http';
import { itemTrigger } from './items/trigger';
import { kafkaPublishNode } from './kafka/publish';
import { logicNodes } from './logic/definitions';
import { mailNodes } from './mail/definitions';
import { mongodbNodes } from './mongodb/definitions';
import { ocrNode } from './ocr/ocr';
import { redisNodes } from './redis/definitions';
import { sftpNode } from './sftp/sftp';
import { sqlNodes } from './sql/definitions';
import { taskAwaitNode } from './tasks/await';
import { taskCreateNode } from './tasks/create';
import { triggerNodes } from './triggers/definitions';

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
