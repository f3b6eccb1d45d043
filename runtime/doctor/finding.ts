export interface Finding {
  /** `failed` keeps Millrace from its work. A `warning` is a risk, or a part that not everyone needs. */
  status: 'ok' | 'warning' | 'failed';
  /** What was seen, and if it is not well, what to do. */
  detail: string;
}

export function ok(detail: string): Finding {
  return { status: 'ok', detail };
}

export function warning(detail: string): Finding {
  return { status: 'warning', detail };
}

export function failed(detail: string): Finding {
  return { status: 'failed', detail };
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
