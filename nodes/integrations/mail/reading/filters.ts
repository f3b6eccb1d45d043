import { matchesName } from '@/nodes/kit/files/name-pattern';
import { isSameAddress } from '../message/address';

export function entriesOf(filter: string): string[] {
  return filter
    .split(/[,\n]/)
    .map((entry) => entry.trim())
    .filter(Boolean);
}

function folded(text: string): string {
  return text.normalize().toLowerCase().replace(/\s+/g, ' ');
}

/** Mail from the mailbox's own address passes only if the filter spells that address out. */
export function passesFilters(
  { sender, subject }: { sender: string; subject: string },
  filters: { senderFilter: string; subjectFilter: string },
  ownAddress: string,
): boolean {
  const senders = entriesOf(filters.senderFilter);
  const keywords = entriesOf(filters.subjectFilter);
  const isFromWanted = isSameAddress(sender, ownAddress)
    ? senders.some((entry) => isSameAddress(entry, sender))
    : senders.length === 0 || senders.some((pattern) => matchesName(pattern, sender));
  const words = folded(subject);
  return (
    isFromWanted && (keywords.length === 0 || keywords.some((keyword) => words.includes(folded(keyword))))
  );
}
