/** A browser's tabs share one session, so each request says in this header which organization it means. */
export const ORGANIZATION_HEADER = 'x-millrace-organization';

/** The same in an address, for pages and downloads, which cannot send a header. */
export const ORGANIZATION_PARAMETER = 'organization';
