import { minifyIntrospection, outputIntrospectionFile } from '@gql.tada/internal';
import { introspectionFromSchema, lexicographicSortSchema, printSchema } from 'graphql';
import { schema } from '@/graphql/schema';

const sorted = lexicographicSortSchema(schema);

export function schemaText(): string {
  return `# Made by "npm run generate".\n\n${printSchema(sorted)}\n`;
}

/** What gql.tada needs in order to type the pages' documents. */
export function schemaTypes(): string {
  return outputIntrospectionFile(minifyIntrospection(introspectionFromSchema(sorted)), {
    fileType: '.d.ts',
    shouldPreprocess: true,
  });
}
