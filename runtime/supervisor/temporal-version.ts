export const TEMPORAL_VERSION = '1.7.0';
