/** For calls in flight: a step's longest timeout, which is ten minutes, and time to store its result through an outage. */
export const DRAIN_TIMEOUT_MS = 680_000;

/** For all else, once those have ended. Nothing is lost with it, and a server that is silent would hold it up for good. */
export const CLOSE_TIMEOUT_MS = 25_000;

/** When whatever runs a role may kill it. `compose.yaml` and docs/operate/operating.md give the same figure. */
export const ROLE_STOP_TIMEOUT_MS = 720_000;
