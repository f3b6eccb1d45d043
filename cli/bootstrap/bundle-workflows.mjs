// A program of its own, so that the bundler's memory is not kept by the process that goes on to run Millrace.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundleWorkflowCode } from '@temporalio/worker';
import { ROOT, WORKFLOW_BUNDLE } from '../../runtime/machine/paths.mjs';

/**
 * The bundler compiles no TypeScript below node_modules, where Millrace lies when it is installed as a package.
 * @template Rule
 * @param {Rule} rule
 * @returns {Rule}
 */
function evenIfInstalled(rule) {
  const isForTypeScript = rule instanceof Object && 'test' in rule && String(rule.test) === String(/\.ts$/);
  return isForTypeScript ? { ...rule, exclude: undefined } : rule;
}

const { code } = await bundleWorkflowCode({
  workflowsPath: join(ROOT, 'workflows/drive-run.ts'),
  // Loaded once for all workflows, and not again for each. So no module of theirs may hold state.
  preloadModules: [join(ROOT, 'workflows/drive-run.ts')],
  webpackConfigHook: (config) => ({
    ...config,
    // The worker keeps the map in memory several times over, so it has lines only, and no copy of the sources.
    devtool: 'inline-nosources-cheap-module-source-map',
    module: { ...config.module, rules: config.module?.rules?.map(evenIfInstalled) },
    resolve: { ...config.resolve, alias: { ...config.resolve?.alias, '@': ROOT } },
  }),
});

writeFileSync(WORKFLOW_BUNDLE, code);
