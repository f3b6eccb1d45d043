import type { NodeRunner, RunnerCatalog } from '@/model/node-runner';
import { extractRunner } from './ai/extract/extract.runner';
import { llmRunner } from './ai/llm/llm.runner';
import { airtableRunners } from './airtable/runners';
import { amqpPublishRunner } from './amqp/publish.runner';
import { browserRunner } from './browser/browser.runner';
import { codeRunner } from './code/code.runner';
import { dataRunners } from './data/runners';
import { deviceRunners } from './devices/runners';
import { elasticsearchRunners } from './elasticsearch/runners';
import { tableReadRunner } from './files/table-read.runner';
import { tableWriteRunner } from './files/table-write.runner';
import { approvalRunner } from './handoff/approval.runner';
import { subprocessRunner } from './handoff/subprocess.runner';
import { httpRunner } from './http/http.runner';
import { kafkaPublishRunner } from './kafka/publish.runner';
import { logicRunners } from './logic/runners';
import { mailRunners } from './mail/runners';
import { modbusRunners } from './modbus/runners';
import { mongodbRunners } from './mongodb/runners';
import { mqttPublishRunner } from './mqtt/publish.runner';
import { ocrRunner } from './ocr/ocr.runner';
import { opcuaRunners } from './opcua/runners';
import { redisRunners } from './redis/runners';
import { sftpRunner } from './sftp/sftp.runner';
import { sqlRunners } from './sql/runners';
import { taskRunners } from './tasks/runners';

const all: NodeRunner[] = [
  ...logicRunners,
  subprocessRunner,
  approvalRunner,
  ...dataRunners,
  ...deviceRunners,
  ...taskRunners,
  ...opcuaRunners,
  mqttPublishRunner,
  ...modbusRunners,
  codeRunner,
  httpRunner,
  ...mailRunners,
  tableReadRunner,
  tableWriteRunner,
  ocrRunner,
  browserRunner,
  ...redisRunners,
  ...mongodbRunners,
  ...elasticsearchRunners,
  kafkaPublishRunner,
  amqpPublishRunner,
  sftpRunner,
  llmRunner,
  extractRunner,
  ...sqlRunners,
  ...airtableRunners,
];

export const NODE_RUNNERS: RunnerCatalog = new Map(all.map((runner) => [runner.type, runner]));
