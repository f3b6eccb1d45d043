const NODE_ID =
  /^(?:ns=(\d{1,5});|nsu=([^;]+);)?(i=\d{1,10}|s=.+|g=[\da-fA-F]{8}(?:-[\da-fA-F]{4}){3}-[\da-fA-F]{12}|b=[A-Za-z\d+/]+={0,2})$/s;
const MAX_NODE_ID_LENGTH = 1_000;

export const NODE_ID_FORM = 'a node id, such as ns=2;s=Line1.Speed or ns=3;i=1001';

export interface NodeAddress {
  /** An index, or a URI, which holds even if the server numbers its namespaces anew. */
  namespace: number | string;
  /** Such as `i=1001`. */
  identifier: string;
}

export function parseNodeId(text: string): NodeAddress | undefined {
  const [, index = '0', uri, identifier] =
    (text.length <= MAX_NODE_ID_LENGTH && NODE_ID.exec(text.trim())) || [];
  if (!identifier || Number(index) >= 2 ** 16) return undefined;
  if (identifier.startsWith('i=') && Number(identifier.slice(2)) >= 2 ** 32) return undefined;
  return { namespace: uri ?? Number(index), identifier };
}

export function isUnknownNode(statusCode: string): boolean {
  return statusCode === 'BadNodeIdUnknown' || statusCode === 'BadNodeIdInvalid';
}

const FAULTS: Record<string, string> = {
  BadAttributeIdInvalid: 'is not a variable, so it has no value',
  BadNotReadable: 'cannot be read',
  BadNotWritable: 'cannot be written',
  BadWriteNotSupported: 'cannot be written',
  BadUserAccessDenied: 'is closed to this user',
  BadTypeMismatch: 'takes another type of value',
  BadOutOfRange: 'does not take a value of that size',
  BadTooManyMonitoredItems: 'is one more than the server can monitor',
  BadNoCommunication: 'is cut off from its source',
  BadWaitingForInitialData: 'has no value yet',
};

/** A node's bad status, as a sentence. */
export function nodeFault(nodeId: string, statusCode: string): string {
  if (isUnknownNode(statusCode)) return `The server has no node "${nodeId}".`;
  return `The node "${nodeId}" ${FAULTS[statusCode] ?? 'has a fault'} (${statusCode}).`;
}
