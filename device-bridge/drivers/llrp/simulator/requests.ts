import type { AnyMessage, Body, MessageType, RequestType, ResponseTo } from '../codec/types';
import { capabilitiesFor } from './hardware';
import type { ReaderParts } from './reader-parts';
import { Rejection, required } from './rejection';
import type { RoSpecSlot } from './ro-spec-slot';

type Parts = ReaderParts & { slot: RoSpecSlot };

/** Gives what the response holds besides its status, if anything. */
type Handler<Type extends RequestType> =
  | ((request: Body<Type>, parts: Parts) => Body<ResponseTo<Type>>)
  | ((request: Body<Type>, parts: Parts) => void);

const HANDLERS: { [Type in RequestType]?: Handler<Type> } = {
  GET_READER_CAPABILITIES: (_, { hardware }) => capabilitiesFor(hardware),
  GET_READER_CONFIG: (request, { configuration }) => configuration.get(request),
  SET_READER_CONFIG: (request, { configuration }) => configuration.set(request),
  ADD_ROSPEC: ({ ROSpec }, { slot }) => slot.add(required('ROSpec', ROSpec)),
  ENABLE_ROSPEC: ({ ROSpecID }, { slot }) => slot.enable(ROSpecID),
  START_ROSPEC: ({ ROSpecID }, { slot }) => slot.start(ROSpecID),
  STOP_ROSPEC: ({ ROSpecID }, { slot }) => slot.stop(ROSpecID),
  DISABLE_ROSPEC: ({ ROSpecID }, { slot }) => slot.disable(ROSpecID),
  DELETE_ROSPEC: ({ ROSpecID }, { slot }) => slot.delete(ROSpecID),
  GET_ROSPECS: (_, { slot }) => ({ ROSpec: slot.spec && [slot.spec] }),
  ADD_ACCESSSPEC: ({ AccessSpec }, { accessSpecs }) => accessSpecs.add(required('AccessSpec', AccessSpec)),
  ENABLE_ACCESSSPEC: ({ AccessSpecID }, { accessSpecs }) => accessSpecs.setState(AccessSpecID, 'Active'),
  DISABLE_ACCESSSPEC: ({ AccessSpecID }, { accessSpecs }) => accessSpecs.setState(AccessSpecID, 'Disabled'),
  DELETE_ACCESSSPEC: ({ AccessSpecID }, { accessSpecs }) => accessSpecs.delete(AccessSpecID),
  GET_ACCESSSPECS: (_, { accessSpecs }) => ({ AccessSpec: accessSpecs.list() }),
  CLOSE_CONNECTION: () => {},
  IMPINJ_ENABLE_EXTENSIONS: () => {},
};

export interface Response {
  type: MessageType;
  body: Body<'ERROR_MESSAGE'>;
}

export function failure(type: MessageType, { code, message }: Rejection): Response {
  return { type, body: { LLRPStatus: { StatusCode: code, ErrorDescription: message } } };
}

export function respondTo(request: AnyMessage, parts: Parts): Response {
  const handle = HANDLERS[request.type as RequestType] as
    | ((request: AnyMessage, parts: Parts) => object | undefined)
    | undefined;
  if (request.version !== 1)
    return failure('ERROR_MESSAGE', new Rejection('only LLRP 1.0.1 is spoken', 'M_UnsupportedVersion'));
  if (!handle || (request.type.startsWith('IMPINJ') && parts.hardware.make !== 'impinj'))
    return failure('ERROR_MESSAGE', new Rejection('unsupported message', 'M_UnsupportedMessage'));
  const type = `${request.type}_RESPONSE` as MessageType;
  try {
    return {
      type,
      body: { LLRPStatus: { StatusCode: 'M_Success', ErrorDescription: '' }, ...handle(request, parts) },
    };
  } catch (error) {
    if (error instanceof Rejection) return failure(type, error);
    throw error;
  }
}
