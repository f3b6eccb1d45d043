/** Where the cause mostly lies, and so where to look first. */
type Fault = 'process' | 'data' | 'other system' | 'Millrace';

export interface CodeFacts<CanRetryHelp extends boolean = boolean> {
  fault: Fault;
  /** Where it can, each error says whether it does, as a status of 503 does and one of 404 does not. */
  canRetryHelp: CanRetryHelp;
  meaning: string;
}

function passing(fault: Fault, meaning: string): CodeFacts<true> {
  return { fault, canRetryHelp: true, meaning };
}

function lasting(fault: Fault, meaning: string): CodeFacts<false> {
  return { fault, canRetryHelp: false, meaning };
}

/** Every code that Millrace gives a failed step, but for those of `HTTP_STATUS`. */
export const ERROR_CODES = {
  AIRTABLE: passing('other system', 'Airtable turned the request down.'),
  AMQP: passing('other system', 'The broker turned the message down.'),
  BAD_DATA: lasting('data', 'A value is not of the kind that the node needs.'),
  BAD_INPUT: lasting('data', 'A field was given a value that it cannot take.'),
  BLOCKED: lasting('process', 'The address is one that this server may not call.'),
  BROWSER: passing('other system', 'The page or the browser did not do what an action asked.'),
  BROWSER_TIMEOUT: passing('other system', 'A page or an element did not come in time.'),
  CODE: lasting('process', "A `code` node's code failed."),
  CONFLICT: lasting('data', 'It clashes with something that is stored, such as a task with the same key.'),
  CONNECTION: passing('process', 'The connection is missing or switched off, or could not sign in.'),
  DEVICE_FAILED: passing('other system', 'The device did not answer, or reported a fault.'),
  DUPLICATE_FILENAME: lasting('data', 'Two attachments have the same name.'),
  ELASTICSEARCH: passing('other system', 'Elasticsearch turned the request down.'),
  EXPRESSION: lasting('process', 'An expression could not be worked out.'),
  FILE_NOT_FOUND: lasting('data', 'There is no such file.'),
  FILE_STORE: lasting('Millrace', 'The file store is full, or failed.'),
  FILE_TOO_LARGE: lasting('data', 'A file is over a limit.'),
  FILE_UNREADABLE: lasting('data', 'A file is damaged, or of a kind that the node does not read.'),
  HOST_KEY: lasting('other system', "The SFTP server's key is not the one that the connection trusts."),
  HTTP_PAGING: lasting('process', 'The paging settings do not fit the replies.'),
  HTTP_REDIRECTS: lasting('other system', 'A redirect could not be followed.'),
  HTTP_REPLY: passing('other system', 'The reply could not be read.'),
  IMAP: passing('other system', 'The mail server turned a command down.'),
  INTERRUPTED: lasting('Millrace', 'The step was in flight at ten crashes.'),
  INVALID_PROCESS: lasting('Millrace', 'This release cannot run the version.'),
  KAFKA: passing('other system', 'Kafka turned the messages down.'),
  MAIL_LOOP: lasting('data', 'The mail is automatic, so it is not answered.'),
  MAIL_NOT_FOUND: lasting('data', 'The mail to answer is not there.'),
  MODEL_AUTH: lasting('process', 'The provider refused the API key.'),
  MODEL_CUT_OFF: lasting('process', 'The reply reached its limit of tokens.'),
  MODEL_NOT_FOUND: lasting('process', 'The provider does not know the model or the address.'),
  MODEL_QUOTA: lasting('other system', 'The account has run out of credit.'),
  MODEL_REFUSED: lasting('data', "The provider's filter withheld the reply."),
  MODEL_REPLY: passing('other system', 'The reply was empty, broken off or unreadable.'),
  MODEL_REQUEST: lasting('process', 'The request is one that the provider does not take.'),
  MODEL_THROTTLED: passing('other system', 'The provider is limiting the rate of calls.'),
  MODEL_TOO_LONG: lasting('data', 'The input is too long for the model.'),
  MODEL_TOOL_ROUNDS: lasting('process', 'The model still wanted tools after its last round.'),
  MODEL_UNAVAILABLE: passing('other system', 'The provider cannot answer now.'),
  MONGODB: passing('other system', 'MongoDB turned the request down.'),
  NEEDS_SERVER: lasting('process', 'The node cannot work in a run that no server stores.'),
  NETWORK: passing('other system', 'The other system could not be reached, or broke off.'),
  NOT_FOUND: lasting('process', 'What the node names, such as a process or a device, does not exist.'),
  OUTCOME_UNKNOWN: lasting(
    'Millrace',
    'The step was cut off, and [a person decides](../guide/runs.md#when-an-outcome-is-unknown).',
  ),
  REDIS: passing('other system', 'Redis turned the command down, or its value could not be read.'),
  RUN_TIMEOUT: lasting('process', "The run's steps took more than `runTimeoutSeconds`."),
  RUN_TOO_LARGE: lasting('data', 'A run that is kept in memory is over its limit.'),
  SANDBOX: passing('Millrace', 'The sandbox for code stopped.'),
  SCHEMA: passing('data', "A value, or a model's reply, does not fit its schema."),
  SFTP: passing('other system', 'The SFTP server turned the request down.'),
  SMTP: passing('other system', 'The mail server turned the mail down.'),
  SQL: passing('process', 'The database turned the statement down.'),
  SQL_CONSTRAINT: lasting('data', 'A duplicate key, a missing reference, or a check.'),
  SUBPROCESS_CANCELLED: lasting('process', 'The called run was cancelled.'),
  THROTTLED: passing('other system', 'The mail provider is limiting the rate of calls.'),
  TIMEOUT: passing('other system', 'The step took more than its time. Only `retryOnTimeout` tries it again.'),
  TOO_DEEP: lasting('process', 'Subprocesses nest deeper than the limit.'),
  TOO_LARGE: lasting('data', 'A value is over a limit.'),
  UNAVAILABLE: passing('Millrace', 'A part of Millrace, such as the bridge, is not there now.'),
  UNEXPECTED: passing('Millrace', 'A fault in Millrace itself.'),
};

export const HTTP_STATUS = passing('other system', 'The reply had a status that was not expected.');

type NamedCode = keyof typeof ERROR_CODES;

/** A code that a process chose, as in a `fail` node, or that is handed on from another run. */
type OwnCode = string & { readonly isOwn: true };

export type RetryableCode =
  | { [Code in NamedCode]: (typeof ERROR_CODES)[Code] extends CodeFacts<true> ? Code : never }[NamedCode]
  | `HTTP_${number}`
  | OwnCode;

export type ErrorCode = NamedCode | RetryableCode;

export function ownCode(code: string): OwnCode {
  return code as OwnCode;
}

export function isNamedCode(code: string): code is NamedCode {
  return Object.hasOwn(ERROR_CODES, code);
}
