export const OUTCOMES = {
  PENDING: 'Waiting',
  APPROVED: 'Approved',
  REJECTED: 'Rejected',
  TIMEOUT: 'Timed out',
  WITHDRAWN: 'Withdrawn',
} as const;
