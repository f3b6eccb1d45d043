import type { NodeRunner, RunnerCatalog } from '@/model/node-runner';
import { approvalRunner } from './core/approvals/approval.runner';
import { codeRunner } from './core/code/code.runner';
import { dataRunners } from './core/data/runners';
import { deviceRunners } from './core/devices/runners';
import { tableReadRunner } from './core/files/table-read.runner';
import { tableWriteRunner } from './core/files/table-write.runner';
import { httpRunner } from './core/http/http.runner';
import { logicRunners } from './core/logic/runners';
import { ocrRunner } from './core/ocr/ocr.runner';
import { subprocessRunner } from './core/subprocesses/subprocess.runner';
import { taskRunners } from './core/tasks/runners';
import { extractRunner } from './integrations/ai/extract/extract.runner';
import { llmRunner } from './integrations/ai/llm/llm.runner';
import { airtableRunners } from './integrations/airtable/runners';
import { amqpPublishRunner } from './integrations/amqp/publish.runner';
import { browserRunner } from './integrations/browser/browser.runner';
import { elasticsearchRunners } from './integrations/elasticsearch/runners';
import { kafkaPublishRunner } from './integrations/kafka/publish.runner';
import { mailRunners } from './integrations/mail/runners';
import { modbusRunners } from './integrations/modbus/runners';
import { mongodbRunners } from './integrations/mongodb/runners';
import { mqttPublishRunner } from './integrations/mqtt/publish.runner';
import { opcuaRunners } from './integrations/opcua/runners';
import { redisRunners } from './integrations/redis/runners';
import { sftpRunner } from './integrations/sftp/sftp.runner';
import { sqlRunners } from './integrations/sql/runners';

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
