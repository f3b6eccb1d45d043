const MEGABYTE = 1024 * 1024;

/** Every limit that a user can meet. docs/guide/processes.md lists them. */
export const LIMITS = {
  nodes: 500,
  edges: 5_000,
  listItems: 100_000,
  jsonDepth: 200,
  requestBytes: 25 * MEGABYTE,
  fileBytes: 1024 * MEGABYTE,
  tableBytes: 50 * MEGABYTE,
  tableMemoryBytes: 1024 * MEGABYTE,
  documentBytes: 100 * MEGABYTE,
  documentMemoryBytes: 1536 * MEGABYTE,
  processFileBytes: 5 * MEGABYTE,
  stepOutputBytes: 10 * MEGABYTE,
  httpReplyBytes: 10 * MEGABYTE,
  httpUploadBytes: 50 * MEGABYTE,
  httpPages: 1_000,
  httpRequestSeconds: 120,
  codeCharacters: 200_000,
  codeSeconds: 300,
  expressRunBytes: 256 * MEGABYTE,
  expressRunSteps: 1_000_000,
  expressionDepth: 100,
  expressionWork: 20_000_000,
  concurrency: 100,
  openSteps: 5_000,
  waitSeconds: 366 * 24 * 60 * 60,
  subprocessDepth: 10,
  schemaBytes: 200_000,
  schemaBlocks: 50,
  schemaPoints: 1_000,
  schemaDepth: 8,
  mailBytes: 50 * MEGABYTE,
  mailTextCharacters: 1_000_000,
  mailAttachments: 100,
  mailRecipients: 500,
  gmailAttachmentBytes: 25 * MEGABYTE,
  outlookAttachmentBytes: 150 * MEGABYTE,
  sendgridAttachmentBytes: 20 * MEGABYTE,
} as const;

export function megabytes(bytes: number): string {
  return `${Math.round(bytes / MEGABYTE)} MB`;
}

export function grouped(count: number): string {
  return count.toLocaleString('en-US');
}
