import { parseTemplate } from '@/expression/syntax/template';
import { isSecret, maskUrl } from '@/lib/redaction/credentials';
import { REDACTED } from '@/lib/redaction/spans';
import type { Evaluator } from '@/model/evaluator';
import { toWebUrl } from '@/nodes/core/http/web-url';
import type { BrowserAction } from './actions';

/** A value lands as a quoted string, so that it cannot change what is selected. */
function fillSelector(template: string, evaluate: Evaluator): string {
  return evaluate.text(template, parseTemplate(template).lone ? 'text' : 'json');
}

/** The action with each of its templates filled in. */
export function fillAction(given: BrowserAction, evaluate: Evaluator): BrowserAction {
  const action = { ...given };
  if ('selector' in action && action.selector) action.selector = fillSelector(action.selector, evaluate);
  if ('frame' in action && action.frame) action.frame = fillSelector(action.frame, evaluate);
  if (action.action === 'navigate') action.url = toWebUrl(evaluate.text(action.url, 'url').trim()).href;
  if (action.action === 'type' && action.text) action.text = evaluate.text(action.text);
  if (action.action === 'select') action.option = evaluate.text(action.option);
  if (action.action === 'screenshot' && action.name) action.name = evaluate.text(action.name);
  return action;
}

export function maskAction(action: BrowserAction): BrowserAction {
  if (action.action === 'navigate') return { ...action, url: maskUrl(new URL(action.url)) };
  const typesSecret = action.action === 'type' && isSecret(action.selector, action.text ?? '');
  return typesSecret ? { ...action, text: REDACTED } : action;
}
