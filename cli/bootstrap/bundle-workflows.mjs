// A program of its own, so that the bundler's memory is not kept by the process that goes on to run Millrace.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundleWorkflowCode } from '@temporalio/worker';
import { ROOT, WORKFLOW_BUNDLE } from './paths.mjs';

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
    module: { ...config.module, rules: config.module?.rules?.map(evenIfInstalled) },
    resolve: { ...config.resolve, alias: { ...config.resolve?.alias, '@': ROOT } },
  }),
});

// The worker insists on a source map, and would keep it in memory several times over without using it.
const emptyMap = JSON.stringify({ version: 3, file: 'workflows.js', sources: [], names: [], mappings: '' });
const MAP_FOLLOWS = '//# sourceMappingURL=data:application/json;';
const withoutMap = code.slice(0, code.lastIndexOf(MAP_FOLLOWS));
writeFileSync(WORKFLOW_BUNDLE, `${withoutMap}${MAP_FOLLOWS}base64,${btoa(emptyMap)}`);
