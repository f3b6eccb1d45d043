import type { ReactNode } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { useRefresh } from '@/app/_api/use-refresh';
import { ConfirmButton } from '@/app/_ui/confirm-button';

const REVOKE = graphql('mutation RevokeKey($id: ID!) { revokeApiKey(id: $id) { id } }');

export function RevokeButton({ id, name }: { id: string; name: string }): ReactNode {
  const refresh = useRefresh('apiKeys');

  return (
    <ConfirmButton
      label="Revoke"
      question={`Revoke ${name}?`}
      action={() => request(REVOKE, { id }).then(refresh)}
    >
      Whatever uses this key, or a key that was made with it, stops working at once. This cannot be undone.
    </ConfirmButton>
  );
}
