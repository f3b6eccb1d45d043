import { checkImports } from './check';

const violations = await checkImports();
process.stdout.write(`${violations.join('\n') || 'The import rules hold.'}\n`);
if (violations.length > 0) process.exitCode = 1;
