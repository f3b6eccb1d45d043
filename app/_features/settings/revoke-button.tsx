import { useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { ConfirmButton } from '@/app/_ui/confirm-button';

const REVOKE = graphql('mutation RevokeKey($id: ID!) { revokeApiKey(id: $id) { id } }');

export function RevokeButton({ id, name }: { id: string; name: string }): ReactNode {
  const client = useQueryClient();
  async function revoke(): Promise<void> {
    await request(REVOKE, { id });
    await client.invalidateQueries({ queryKey: ['apiKeys'] });
  }
  return (
    <ConfirmButton label="Revoke" question={`Revoke ${name}?`} action={revoke}>
      Whatever uses this key, or a key that was made with it, stops working at once. This cannot be undone.
    </ConfirmButton>
  );
}
