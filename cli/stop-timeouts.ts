/** The longest timeout that a step can have, which is ten minutes, and time to store its result through an outage. */
export const DRAIN_TIMEOUT_MS = 690_000;

/** When whatever runs a role may kill it. `compose.yaml` and docs/operating.md give the same figure. */
export const ROLE_STOP_TIMEOUT_MS = 720_000;
