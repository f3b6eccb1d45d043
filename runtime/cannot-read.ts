import { codeOf, messageOf, Refusal } from '@/model/errors';

const READ_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'this user may not read it',
};

export function cannotRead(path: string, error: unknown): Refusal {
  return new Refusal(
    'BAD_INPUT',
    `Cannot read ${path}: ${READ_FAULTS[codeOf(error) ?? ''] ?? messageOf(error)}.`,
  );
}
