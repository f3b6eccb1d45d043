// A program of its own, so that the bundler's memory is not kept by the process that goes on to run Millrace.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundleWorkflowCode } from '@temporalio/worker';
import { ROOT, WORKFLOW_BUNDLE } from './paths.mjs';

const { code } = await bundleWorkflowCode({
  workflowsPath: join(ROOT, 'workflows/drive-run.ts'),
  // Loaded once for all workflows, and not again for each. So no module of theirs may hold state.
  preloadModules: [join(ROOT, 'workflows/no-stack-traces.ts'), join(ROOT, 'workflows/drive-run.ts')],
  webpackConfigHook: (config) => ({
    ...config,
    resolve: { ...config.resolve, alias: { ...config.resolve?.alias, '@': ROOT } },
  }),
});
writeFileSync(WORKFLOW_BUNDLE, code);
