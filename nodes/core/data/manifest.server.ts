import type { ServerManifest } from '@/model/manifest';
import { explodeRunner } from './explode.runner';
import { logRunner } from './log.runner';
import { lookupRunner } from './lookup.runner';
import { maskRunner } from './mask.runner';
import { setRunner } from './set.runner';
import { transformRunner } from './transform.runner';
import { variableRunner } from './variable.runner';

export const serverManifest: ServerManifest = {
  runners: [setRunner, transformRunner, explodeRunner, lookupRunner, maskRunner, variableRunner, logRunner],
};
