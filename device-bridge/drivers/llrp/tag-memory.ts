import type { MemoryBank } from './definition/settings';
import { bankNumber, EPC_WORD, type Operation } from './specs';
import type { Outcome } from './tag-access';

const ATTEMPTS = 3;
const PC_WORD = 1;
/** The top five bits of the protocol-control word give the EPC's length in words. */
const PC_LENGTH_SHIFT = 11;

/** Faults of the air, which may pass. */
const PASSING = ['No_Response_From_Tag', 'Insufficient_Power'];

const FAULTS: Record<string, string> = {
  Tag_Memory_Overrun_Error: 'that is beyond the end of its memory',
  Tag_Memory_Locked_Error: 'that memory is locked',
  Insufficient_Power: 'it gets too little power, so bring it nearer or raise the transmit power',
  Nonspecific_Tag_Error:
    'it refused, as it does for a wrong access password, or memory that is locked or missing',
  No_Response_From_Tag: 'it stopped answering, as it does when it has left or the access password is wrong',
  Nonspecific_Reader_Error: 'the reader failed',
};

/** Has the reader do one operation on a tag. */
export type Perform = (epc: string, operation: (id: number) => Operation) => Promise<Outcome>;

export interface Tag {
  epc: string;
  accessPassword?: string | undefined;
}

function place(
  { accessPassword }: Tag,
  bank: MemoryBank,
  WordPointer: number,
): { AccessPassword: number; MB: number; WordPointer: number } {
  return { AccessPassword: Number.parseInt(accessPassword || '0', 16), MB: bankNumber(bank), WordPointer };
}

function failure(verb: string, tag: Tag, result: string | number | undefined, more = ''): Error {
  return new Error(
    `Could not ${verb} the tag ${tag.epc}: ${FAULTS[result ?? ''] ?? `the reader gave the result ${result}`}.${more}`,
  );
}

export async function readWords(
  perform: Perform,
  tag: Tag,
  bank: MemoryBank,
  offset: number,
  WordCount: number,
): Promise<string> {
  for (let attempt = 1; ; attempt++) {
    const {
      epc,
      Result,
      ReadData = '',
    } = await perform(tag.epc, (OpSpecID) => ({
      C1G2Read: [{ OpSpecID, ...place(tag, bank, offset), WordCount }],
    }));
    if (epc !== tag.epc)
      throw new Error(
        `The tag that answered is ${epc}, of which ${tag.epc} is only the start. Give the whole EPC.`,
      );
    if (Result === 'Success') return ReadData;
    if (attempt === ATTEMPTS || !PASSING.includes(String(Result))) throw failure('read', tag, Result);
  }
}

async function write(
  perform: Perform,
  tag: Tag,
  bank: MemoryBank,
  offset: number,
  WriteData: string,
): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    const { Result, NumWordsWritten: written = 0 } = await perform(tag.epc, (OpSpecID) => ({
      C1G2Write: [{ OpSpecID, ...place(tag, bank, offset), WriteData }],
    }));
    if (Result === 'Success') return;
    if (written > 0)
      throw failure(
        'write to',
        tag,
        Result,
        ` The first ${written} of ${WriteData.length / 4} words were written.`,
      );
    if (attempt === ATTEMPTS || !PASSING.includes(String(Result))) throw failure('write to', tag, Result);
  }
}

/** A reader matches only the start of an EPC, so this also makes sure of the tag before anything is written. */
async function readPc(perform: Perform, tag: Tag): Promise<number> {
  return Number.parseInt(await readWords(perform, tag, 'epc', PC_WORD, 1), 16);
}

/** Gives the number of words. */
export async function writeWords(
  perform: Perform,
  tag: Tag,
  bank: MemoryBank,
  offset: number,
  data: string,
): Promise<number> {
  const words = Math.ceil(data.length / 4);
  await readPc(perform, tag);
  await write(perform, tag, bank, offset, data.padEnd(words * 4, '0'));
  return words;
}

export async function writeEpc(perform: Perform, tag: Tag, newEpc: string): Promise<void> {
  const pc = await readPc(perform, tag);
  if (newEpc.length === tag.epc.length) return write(perform, tag, 'epc', EPC_WORD, newEpc);
  // The length is written first, so on a tag with too little memory it would be left wrong.
  await readWords(perform, tag, 'epc', EPC_WORD, newEpc.length / 4).catch((error: Error) => {
    throw new Error(
      `The tag seems to have no room for an EPC of ${newEpc.length * 4} bits. ${error.message}`,
    );
  });
  const newPc = (pc & ((1 << PC_LENGTH_SHIFT) - 1)) | ((newEpc.length / 4) << PC_LENGTH_SHIFT);
  return write(perform, tag, 'epc', PC_WORD, newPc.toString(16).padStart(4, '0') + newEpc);
}
