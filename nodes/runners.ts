import type { NodeRunner, RunnerCatalog } from '@/model/node-runner';
import { browserRunner } from './browser/browser.runner';
import { codeRunner } from './code/code.runner';
import { dataRunners } from './data/runners';
import { deviceRunners } from './devices/runners';
import { tableReadRunner } from './files/table-read.runner';
import { tableWriteRunner } from './files/table-write.runner';
import { approvalRunner } from './handoff/approval.runner';
import { subprocessRunner } from './handoff/subprocess.runner';
import { httpRunner } from './http/http.runner';
import { logicRunners } from './logic/runners';
import { ocrRunner } from './ocr/ocr.runner';

const all: NodeRunner[] = [
  ...logicRunners,
  subprocessRunner,
  approvalRunner,
  ...dataRunners,
  ...deviceRunners,
  codeRunner,
  httpRunner,
  tableReadRunner,
  tableWriteRunner,
  ocrRunner,
  browserRunner,
];

export const NODE_RUNNERS: RunnerCatalog = new Map(all.map((runner) => [runner.type, runner]));
