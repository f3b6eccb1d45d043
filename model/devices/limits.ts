export const ACTION_TIMEOUT_MS = 30_000;

/** Of one event or reply. A site's batch may be as much again, which is what the private broker takes. */
export const MESSAGE_BYTES = 1024 * 1024;
