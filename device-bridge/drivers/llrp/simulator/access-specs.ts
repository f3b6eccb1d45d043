import { hexOf } from '../codec/cursor';
import type { Parameter } from '../codec/types';
import type { Field } from './field';
import { MAX_ACCESS_SPECS } from './hardware';
import { Rejection, required } from './rejection';
import type { Tag } from './tag';

type Spec = Parameter<'AccessSpec'>;
type Report = Parameter<'TagReportData'>;
type Written = Parameter<'C1G2WriteOpSpecResult'>;

const RESERVED_BANK = 0;
const TID_BANK = 2;
const LOCKED_BANKS: Record<string, number> = { EPC_Memory: 1, TID_Memory: TID_BANK, User_Memory: 3 };

/** A tag ignores a wrong password. With none, it does what it would for anybody. */
function accessOf(tag: Tag, password: number): 'secured' | 'open' | 'ignored' {
  if (password === tag.accessPassword) return 'secured';
  return password === 0 ? 'open' : 'ignored';
}

function read(
  tag: Tag,
  { OpSpecID, AccessPassword, MB, WordPointer, WordCount }: Parameter<'C1G2Read'>,
): Parameter<'C1G2ReadOpSpecResult'> {
  const access = accessOf(tag, AccessPassword);
  if (access === 'ignored') return { Result: 'No_Response_From_Tag', OpSpecID, ReadData: '' };
  const isHidden = MB === RESERVED_BANK && access === 'open' && tag.locked.has(MB);
  const words = isHidden ? undefined : tag.words(MB, WordPointer, WordCount);
  return {
    Result: words ? 'Success' : 'Nonspecific_Tag_Error',
    OpSpecID,
    ReadData: words ? hexOf(words) : '',
  };
}

function write(
  tag: Tag,
  { OpSpecID, AccessPassword, MB, WordPointer, WriteData }: Parameter<'C1G2Write'>,
): Written {
  const failed = (Result: Written['Result']): Written => ({ Result, OpSpecID, NumWordsWritten: 0 });
  const access = accessOf(tag, AccessPassword);
  if (access === 'ignored') return failed('No_Response_From_Tag');
  if (MB === TID_BANK || (access === 'open' && tag.locked.has(MB))) return failed('Tag_Memory_Locked_Error');
  const words = tag.words(MB, WordPointer, WriteData.length / 4);
  if (!words) return failed('Tag_Memory_Overrun_Error');
  words.write(WriteData, 'hex');
  tag.refreshEpc();
  return { Result: 'Success', OpSpecID, NumWordsWritten: WriteData.length / 4 };
}

function erase(tag: Tag, operation: Parameter<'C1G2BlockErase'>): Parameter<'C1G2BlockEraseOpSpecResult'> {
  return write(tag, { ...operation, WriteData: '0000'.repeat(operation.WordCount) });
}

function lock(
  tag: Tag,
  { OpSpecID, AccessPassword, C1G2LockPayload = [] }: Parameter<'C1G2Lock'>,
): Parameter<'C1G2LockOpSpecResult'> {
  if (accessOf(tag, AccessPassword) !== 'secured') return { Result: 'No_Response_From_Tag', OpSpecID };
  for (const { Privilege, DataField } of C1G2LockPayload) {
    const bank = LOCKED_BANKS[DataField] ?? RESERVED_BANK;
    tag.locked[Privilege === 'Read_Write' || Privilege === 'Perma_Lock' ? 'add' : 'delete'](bank);
  }
  return { Result: 'Success', OpSpecID };
}

function kill(
  tag: Tag,
  { OpSpecID, KillPassword }: Parameter<'C1G2Kill'>,
  field: Field,
): Parameter<'C1G2KillOpSpecResult'> {
  if (tag.killPassword === 0) return { Result: 'Zero_Kill_Password_Error', OpSpecID };
  if (tag.killPassword !== KillPassword) return { Result: 'No_Response_From_Tag', OpSpecID };
  field.remove(tag);
  return { Result: 'Success', OpSpecID };
}

function carryOut(command: Parameter<'AccessCommand'>, tag: Tag, field: Field): Report {
  let hasFailed = false;
  function each<Operation, Outcome extends { Result: string | number }>(
    operations: Operation[] | undefined,
    run: (tag: Tag, operation: Operation, field: Field) => Outcome,
  ): Outcome[] | undefined {
    return operations?.flatMap((operation) => {
      if (hasFailed) return [];
      const outcome = run(tag, operation, field);
      hasFailed = outcome.Result !== 'Success';
      return [outcome];
    });
  }
  return {
    C1G2ReadOpSpecResult: each(command.C1G2Read, read),
    C1G2BlockEraseOpSpecResult: each(command.C1G2BlockErase, erase),
    C1G2WriteOpSpecResult: each(command.C1G2Write, write),
    C1G2BlockWriteOpSpecResult: each(command.C1G2BlockWrite, write),
    C1G2LockOpSpecResult: each(command.C1G2Lock, lock),
    C1G2KillOpSpecResult: each(command.C1G2Kill, kill),
  };
}

function isTarget(tag: Tag, target: Parameter<'C1G2TargetTag'>): boolean {
  const bits = Math.min(target.MaskBitCount, target.DataBitCount);
  return (
    tag.holds(
      target.MB,
      target.Pointer,
      bits,
      Buffer.from(target.TagData, 'hex'),
      Buffer.from(target.TagMask, 'hex'),
    ) === target.Match
  );
}

/** The operations that a client has asked to be done on tags as they are found. */
export class AccessSpecs {
  private held: { spec: Spec; command: Parameter<'AccessCommand'>; runs: number }[] = [];

  constructor(private readonly field: Field) {}

  /** 0 is all. */
  list(id = 0): Spec[] {
    const specs = this.held
      .map(({ spec }) => spec)
      .filter(({ AccessSpecID }) => id === 0 || id === AccessSpecID);
    if (id !== 0 && specs.length === 0) throw new Rejection(`there is no AccessSpec ${id}`, 'M_FieldError');
    return specs;
  }

  add(spec: Spec): void {
    if (this.held.length >= MAX_ACCESS_SPECS) throw new Rejection('too many AccessSpecs');
    if (this.list().some(({ AccessSpecID }) => AccessSpecID === spec.AccessSpecID))
      throw new Rejection(`AccessSpec ${spec.AccessSpecID} exists`);
    this.held.push({ spec, command: required('AccessCommand', spec.AccessCommand), runs: 0 });
  }

  setState(id: number, state: Spec['CurrentState']): void {
    for (const spec of this.list(id)) spec.CurrentState = state;
  }

  delete(id: number): void {
    const gone = this.list(id);
    this.held = this.held.filter(({ spec }) => !gone.includes(spec));
  }

  /** The results of the first spec that matches, if any does. */
  apply(tag: Tag, antenna: number, roSpecId: number): Report | undefined {
    const match = this.held.find(
      ({ spec, command }) =>
        spec.CurrentState === 'Active' &&
        [0, antenna].includes(spec.AntennaID) &&
        [0, roSpecId].includes(spec.ROSpecID) &&
        (command.C1G2TagSpec?.C1G2TargetTag ?? []).every((target) => isTarget(tag, target)),
    );
    if (!match) return undefined;
    const { AccessSpecID, AccessSpecStopTrigger: stop } = match.spec;
    match.runs += 1;
    if (stop?.AccessSpecStopTrigger === 'Operation_Count' && match.runs === stop.OperationCountValue)
      this.delete(AccessSpecID);
    return { AccessSpecID: { AccessSpecID }, ...carryOut(match.command, tag, this.field) };
  }
}
