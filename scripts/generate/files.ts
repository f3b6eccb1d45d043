import { connectionReference } from './connection-reference';
import { errorReference } from './error-reference';
import { functionReference } from './function-reference';
import { schemaText, schemaTypes } from './graphql-schema';
import { nodeIcons } from './node-icons';
import { nodeReference } from './node-reference';

/** The committed files that are made from code, by path. A test fails when one is out of date. */
export function generatedFiles(): Record<string, string> {
  return {
    'graphql/schema.graphql': schemaText(),
    'graphql/schema-types.d.ts': schemaTypes(),
    'app/_features/graph/node-icons.ts': nodeIcons(),
    'docs/reference/nodes.md': nodeReference(),
    'docs/reference/connection-types.md': connectionReference(),
    'docs/reference/errors.md': errorReference(),
    'docs/reference/functions.md': functionReference(),
  };
}
