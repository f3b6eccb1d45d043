import type { ServerManifest } from '@/model/manifest';
import { decideRunner } from './decide.runner';
import { failRunner } from './fail.runner';
import { filterRunner } from './filter.runner';
import { ifRunner } from './if.runner';
import { mergeRunner } from './merge.runner';
import { loopRunner, parallelRunner, tryRunner } from './owners.runner';
import { respondRunner } from './respond.runner';
import { switchRunner } from './switch.runner';
import { waitRunner } from './wait.runner';

export const serverManifest: ServerManifest = {
  runners: [
    ifRunner,
    filterRunner,
    switchRunner,
    decideRunner,
    mergeRunner,
    loopRunner,
    parallelRunner,
    tryRunner,
    failRunner,
    waitRunner,
    respondRunner,
  ],
};
