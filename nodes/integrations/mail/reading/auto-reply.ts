export type HeaderReader = (name: string) => string | undefined;

/**
 * An out-of-office note, a bounce or a receipt. Mail that a system writes unasked, such as an order from an ERP, is
 * `auto-generated` too, and is none of these.
 */
export function isAutoReply(header: HeaderReader, sender: string): boolean {
  const says = (name: string, pattern: RegExp): boolean => pattern.test(header(name) ?? '');
  const isAnswer = header('in-reply-to') !== undefined || says('subject', /^automatic reply:/i);
  return (
    says('auto-submitted', /^auto-(replied|notified)/i) ||
    (says('auto-submitted', /^auto-generated/i) && isAnswer) ||
    says('precedence', /^auto[_-]?reply/i) ||
    says('x-autoreply', /^(?!no|false)./i) ||
    header('x-autorespond') !== undefined ||
    says('content-type', /^multipart\/report/i) ||
    /^mailer-daemon(@|$)/i.test(sender)
  );
}
