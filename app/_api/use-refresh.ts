import { useQueryClient } from '@tanstack/react-query';

/** Gives the function that asks again for every query whose key begins so. */
export function useRefresh(...queryKey: readonly unknown[]): () => Promise<void> {
  const client = useQueryClient();
  return () => client.invalidateQueries({ queryKey });
}
