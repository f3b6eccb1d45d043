import { graphql } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';

export const RECIPES = graphql(`
  query Recipes($after: String) {
    recipes(first: 25, after: $after) {
      nodes {
        id name type defaultConfiguration { id name } mappings { device { id name } readerType configuration { id name } }
        reportingIntervalSeconds computeWindowSeconds tagExpirySeconds tagHeartbeatSeconds minimumMovementMetres
      }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
export type Recipe = NodeOf<typeof RECIPES>;

export const CREATE = graphql(
  'mutation CreateRecipe($input: RecipeInput!) { createRecipe(input: $input) { id } }',
);
export const UPDATE = graphql(
  'mutation UpdateRecipe($id: ID!, $input: RecipeInput!) { updateRecipe(id: $id, input: $input) { id } }',
);
export const DELETE = graphql('mutation DeleteRecipe($id: ID!) { deleteRecipe(id: $id) { id } }');
