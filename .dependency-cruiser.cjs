const TESTS = '\\.test\\.ts$';
const DEVICE_DEFINITIONS = 'device-bridge/.*/definition';
const DRIVER_LIST = 'device-bridge/drivers/built-in';

// What each folder may import, besides itself, lib and packages. docs/develop/architecture.md gives the reasons.
const MAY_IMPORT = {
  lib: [],
  model: [],
  formats: ['model'],
  expression: ['model', 'formats'],
  engine: ['model', 'formats', 'expression'],
  nodes: ['model', 'formats', 'expression', DEVICE_DEFINITIONS],
  db: ['model', 'formats'],
  domain: [
    'model',
    'formats',
    'expression',
    'engine',
    'nodes',
    'db',
    'examples',
    DEVICE_DEFINITIONS,
    DRIVER_LIST,
  ],
  workflows: ['model', 'engine/flow'],
  worker: ['model', 'engine', 'nodes', 'domain', 'workflows'],
  graphql: ['model', 'formats', 'expression', 'domain'],
  'device-bridge': ['model', 'formats'],
  server: ['model', 'formats', 'domain', 'graphql'],
  app: [
    'model',
    'formats',
    'expression',
    'engine/compile',
    'nodes',
    'graphql/schema-types',
    DEVICE_DEFINITIONS,
  ],
  cli: [
    'model',
    'formats',
    'expression',
    'engine',
    'nodes',
    'db',
    'domain',
    'workflows',
    'worker',
    'server',
    'device-bridge',
    'runtime',
  ],
  runtime: [
    'model',
    'formats',
    'expression',
    'engine',
    'nodes',
    'db',
    'domain',
    'workflows',
    'worker',
    'graphql',
    'server',
    'device-bridge',
  ],
};

// In domain/ and graphql/, a group imports only those before it.
const GROUPS = ['kit', 'access', 'resources', 'automation', 'floor', 'insight'];

// Who may query past row-level security, through db/system.ts.
const CROSS_TENANT = [
  // Accounts span organizations, and a caller's organization is not known until the caller is.
  'domain/access/(accounts|organizations|installation)/',
  'domain/access/(api-keys/authentication|cors/origins|secrets/data-keys)',
  'domain/automation/triggers/forms',
  // These find what is due in any organization.
  'domain/automation/workers/',
  'domain/resources/files/sweep',
  'domain/floor/(periodic-jobs|devices/assignments)',
  'domain/floor/transport/(accounts|bridge-commands|leases)',
  // The operator's view of the whole installation.
  'domain/insight/installation/',
];

function forbid(name, from, to) {
  return { name, severity: 'error', from: { pathNot: TESTS, ...from }, to };
}

module.exports = {
  forbidden: [
    ...Object.entries(MAY_IMPORT).map(([folder, allowed]) =>
      forbid(
        `imports-of-${folder}`,
        { path: `^${folder}/` },
        {
          pathNot: `^(node_modules|${[folder, 'lib', ...allowed].join('|')})[/.]`,
          dependencyTypesNot: ['core'],
        },
      ),
    ),
    ...GROUPS.slice(0, -1).flatMap((group, index) => {
      const later = GROUPS.slice(index + 1).join('|');
      // The kit of graphql/ declares the types that all of its groups add fields to.
      const served = group === 'kit' ? 'graphql' : '(graphql|domain)';
      return [
        forbid(`imports-of-domain-${group}`, { path: `^domain/${group}/` }, { path: `^domain/(${later})/` }),
        forbid(
          `imports-of-graphql-${group}`,
          { path: `^graphql/${group}/` },
          { path: `^${served}/(${later})/` },
        ),
      ];
    }),
    forbid('use-cases-take-a-context', { path: '^domain/' }, { path: '^domain/platform' }),
    forbid(
      'cross-tenant-queries-only-where-listed',
      { pathNot: `${TESTS}|^(db|testing|e2e|bench)/|^(${CROSS_TENANT.join('|')})` },
      { path: '^db/system' },
    ),
    forbid(
      'no-io-in-pure-folders',
      { path: '^(model|formats|expression|engine)/' },
      { dependencyTypes: ['core'], dependencyTypesNot: ['type-only'] },
    ),
    forbid(
      'flow-runs-in-the-workflow-sandbox',
      { path: '^engine/flow/' },
      { pathNot: '^(engine/flow/|model/ports)', dependencyTypesNot: ['type-only'] },
    ),
    forbid(
      'shared-parts-know-no-feature',
      { path: '^app/_(ui|api)/' },
      { path: '^app/', pathNot: '^app/_(ui|api)/' },
    ),
    forbid('api-draws-no-ui', { path: '^app/_api/' }, { path: '^app/_ui/' }),
    forbid('features-know-no-route', { path: '^app/_features/' }, { path: '^app/[^_]' }),
    forbid(
      'pages-load-no-runners',
      { path: '^app/' },
      { path: '^nodes/.*(runner|tester|\\.server)s?\\.ts$', reachable: true },
    ),
    forbid(
      'device-definitions-are-safe-in-a-browser',
      { path: `^${DEVICE_DEFINITIONS}[/.]` },
      { pathNot: `^(model|lib|node_modules/zod|${DEVICE_DEFINITIONS})[/.]` },
    ),
    forbid(
      'drivers-load-when-chosen',
      { path: '^(device-bridge|runtime)/', pathNot: `${TESTS}|^device-bridge/drivers/[^/]+/` },
      { path: '^device-bridge/drivers/[^/]+/', pathNot: `^${DEVICE_DEFINITIONS}[/.]`, dynamic: false },
    ),
    forbid('kit-knows-no-node', { path: '^nodes/kit/' }, { path: '^nodes/', pathNot: '^nodes/kit/' }),
    forbid(
      'core-knows-no-integration',
      { path: '^nodes/core/' },
      { path: '^nodes/', pathNot: '^nodes/(kit|core)/' },
    ),
    forbid(
      'network-only-through-the-guard',
      { path: '^(nodes|domain|worker|graphql)/', pathNot: `${TESTS}|^domain/resources/outbound/` },
      {
        path: '^(node_modules/undici/|(node:)?(http|https|http2|net|tls|dgram)$)',
        dependencyTypesNot: ['type-only'],
      },
    ),
    forbid('no-cycles', {}, { circular: true }),
    // scripts/imports/ adds the rule against cycles between folders.
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '^(\\.next|\\.build|\\.millrace[^/]*|test-results)/' },
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default', 'types'],
    },
  },
};
