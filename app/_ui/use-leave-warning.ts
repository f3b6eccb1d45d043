import { useEffect } from 'react';

/** Asks before the page is left, by a link as well as by closing it. */
export function useLeaveWarning(hasChanges: boolean): void {
  useEffect(() => {
    if (!hasChanges) return;
    const listening = new AbortController();
    const { signal } = listening;
    function onClick(event: MouseEvent): void {
      const leaves = event.target instanceof Element && event.target.closest('a[href]:not([target])');
      if (!leaves || confirm('Leave without saving your changes?')) return;
      event.preventDefault();
      event.stopPropagation();
    }
    addEventListener('beforeunload', (event) => event.preventDefault(), { signal });
    addEventListener('click', onClick, { signal, capture: true });
    return () => listening.abort();
  }, [hasChanges]);
}
