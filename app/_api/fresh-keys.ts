/**
 * Keys made in this tab for a process's `curl` line, by process id. They live in memory only, so that a
 * key is gone with the page that showed it.
 */
export const freshKeys = new Map<string, string>();
