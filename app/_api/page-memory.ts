import { createContext, useContext } from 'react';

export const PageMemoryContext = createContext<Map<string, string> | undefined>(undefined);

/** Texts that outlast a visit to another page, and are gone when the tab loads afresh. They are never stored. */
export function usePageMemory(): Map<string, string> {
  return useContext(PageMemoryContext) as Map<string, string>;
}
