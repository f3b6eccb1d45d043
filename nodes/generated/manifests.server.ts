// Made by "npm run generate" from nodes/folders.ts.
import type { ServerManifest } from '@/model/manifest';
import { serverManifest as coreLogic } from '../core/logic/manifest.server';
import { serverManifest as coreSubprocesses } from '../core/subprocesses/manifest.server';
import { serverManifest as coreApprovals } from '../core/approvals/manifest.server';
import { serverManifest as coreData } from '../core/data/manifest.server';
import { serverManifest as coreCode } from '../core/code/manifest.server';
import { serverManifest as coreHttp } from '../core/http/manifest.server';
import { serverManifest as integrationsMail } from '../integrations/mail/manifest.server';
import { serverManifest as integrationsBrowser } from '../integrations/browser/manifest.server';
import { serverManifest as coreDevices } from '../core/devices/manifest.server';
import { serverManifest as integrationsOpcua } from '../integrations/opcua/manifest.server';
import { serverManifest as integrationsMqtt } from '../integrations/mqtt/manifest.server';
import { serverManifest as integrationsModbus } from '../integrations/modbus/manifest.server';
import { serverManifest as coreTasks } from '../core/tasks/manifest.server';
import { serverManifest as coreFiles } from '../core/files/manifest.server';
import { serverManifest as coreOcr } from '../core/ocr/manifest.server';
import { serverManifest as integrationsRedis } from '../integrations/redis/manifest.server';
import { serverManifest as integrationsMongodb } from '../integrations/mongodb/manifest.server';
import { serverManifest as integrationsElasticsearch } from '../integrations/elasticsearch/manifest.server';
import { serverManifest as integrationsAi } from '../integrations/ai/manifest.server';
import { serverManifest as integrationsKafka } from '../integrations/kafka/manifest.server';
import { serverManifest as integrationsAmqp } from '../integrations/amqp/manifest.server';
import { serverManifest as integrationsSftp } from '../integrations/sftp/manifest.server';
import { serverManifest as integrationsSql } from '../integrations/sql/manifest.server';
import { serverManifest as integrationsAirtable } from '../integrations/airtable/manifest.server';

export const SERVER_MANIFESTS: ServerManifest[] = [coreLogic, coreSubprocesses, coreApprovals, coreData, coreCode, coreHttp, integrationsMail, integrationsBrowser, coreDevices, integrationsOpcua, integrationsMqtt, integrationsModbus, coreTasks, coreFiles, coreOcr, integrationsRedis, integrationsMongodb, integrationsElasticsearch, integrationsAi, integrationsKafka, integrationsAmqp, integrationsSftp, integrationsSql, integrationsAirtable];
