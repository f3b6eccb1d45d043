import { useState } from 'react';

/**
 * The text of a control whose value is not text. What was typed stays, as `1.50` for 1.5, for as long as the
 * value is the one that it gave.
 */
export function useDraft<Value>(
  value: Value,
  format: (value: Value) => string,
  parse: (text: string) => Value,
  onChange: (value: Value) => void,
): [string, (text: string) => void] {
  const [draft, setDraft] = useState<{ text: string; value: Value }>();
  function type(text: string): void {
    const parsed = parse(text);
    setDraft({ text, value: parsed });
    onChange(parsed);
  }
  return [draft && Object.is(draft.value, value) ? draft.text : format(value), type];
}
