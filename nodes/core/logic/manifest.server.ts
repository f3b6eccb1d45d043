import type { ServerManifest } from '@/model/manifest';
import { mergeRunner } from './merge.runner';
import { respondRunner } from './respond.runner';
import { logicRunners } from './runners';
import { switchRunner } from './switch.runner';
import { waitRunner } from './wait.runner';

export const serverManifest: ServerManifest = {
  runners: [...logicRunners, switchRunner, mergeRunner, waitRunner, respondRunner],
};
