import { graphql } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';

export const FILES = graphql(`
  query Files($search: String, $origin: FileOrigin, $after: String) {
    files(search: $search, origin: $origin, after: $after) {
      nodes { id name size createdAt origin runId processName url }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
export const DELETE_FILE = graphql('mutation DeleteFile($id: ID!) { deleteFile(id: $id) }');
export const CREATE_LINK = graphql(`
  mutation CreateFileLink($id: ID!, $seconds: Int!) { createFileLink(id: $id, expiresInSeconds: $seconds) { url expiresAt } }
`);

export type StoredFile = NodeOf<typeof FILES>;
