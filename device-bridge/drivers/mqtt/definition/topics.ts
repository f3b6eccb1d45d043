const MAX_TOPIC_LENGTH = 1_000;
const SHARED = /^\$share\/[^/+#]+\//;

function textFault(text: string): string | undefined {
  if (text === '') return 'cannot be empty';
  if (text.length > MAX_TOPIC_LENGTH) return `cannot be longer than ${MAX_TOPIC_LENGTH} characters`;
  // A broker answers these by closing the connection, which every other process shares.
  return /[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/u.test(text)
    ? 'cannot hold control characters'
    : undefined;
}

/** What is wrong with a topic to publish to, as a phrase. */
export function topicFault(topic: string): string | undefined {
  return /[+#]/.test(topic) ? 'cannot hold the wildcards + and #' : textFault(topic);
}

/** What is wrong with a filter to subscribe to, as a phrase. */
export function filterFault(filter: string): string | undefined {
  const levels = filter.split('/');
  if (levels.some((level) => level.length > 1 && /[+#]/.test(level)))
    return 'must have + and # only as whole levels, as in plant/+/state';
  if (levels.slice(0, -1).includes('#')) return 'must have # only as its last level';
  if (levels[0] === '$share' && !(SHARED.test(filter) && filter.replace(SHARED, '')))
    return 'must have a group and a filter after $share, as in $share/millrace/plant/#';
  return textFault(filter);
}

export function matchesFilter(filter: string, topic: string): boolean {
  const wanted = filter.replace(SHARED, '').split('/');
  const levels = topic.split('/');
  // The broker's own topics must be asked for by name.
  if (topic.startsWith('$') && /^[+#]$/.test(wanted[0] ?? '')) return false;
  const isOpenEnded = wanted.at(-1) === '#';
  const fixed = isOpenEnded ? wanted.slice(0, -1) : wanted;
  if (isOpenEnded ? levels.length < fixed.length : levels.length !== fixed.length) return false;
  return fixed.every((level, index) => level === '+' || level === levels[index]);
}
