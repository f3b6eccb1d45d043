import { useSyncExternalStore } from 'react';

const neverChanges = (): (() => void) => () => {};

/** False while the server draws the page, and while the browser takes over what it drew. */
export function useIsHydrated(): boolean {
  return useSyncExternalStore(
    neverChanges,
    () => true,
    () => false,
  );
}
