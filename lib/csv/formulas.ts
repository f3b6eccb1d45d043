// A spreadsheet runs a CSV cell that starts like a formula, and shows one that starts with an apostrophe as text.

const LIKE_A_FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r])/;
/** With no letter and no operator, as in `-1.200,00 €` or `- 5%`, there is nothing to run or to work out. */
const SIGNED_FIGURES = /^ *[-+][\d\p{Sc}\p{Zs}.,'’%()]*(?:(?<=\d)e[-+]?\d+)?$/iu;
/** A space between figures keeps a spreadsheet from taking the dash for a minus. */
const PHONE_NUMBER = /^\+\d+ [\d(][\d ()./-]*$/;
/** It calls and computes nothing, as `-5 kg` or `@ann`, but a spreadsheet would show an error in its place. */
const HARMLESS = /^'*[-+@][^(|!=+*]*$/;

export function defused(text: string): string {
  if (SIGNED_FIGURES.test(text) || PHONE_NUMBER.test(text)) return text;
  return LIKE_A_FORMULA.test(text) || HARMLESS.test(text) ? `'${text}` : text;
}

/** Takes off the apostrophe that `defused` adds. A real formula keeps it, wherever the text goes next. */
export function restored(cell: string): string {
  return cell.startsWith("'") && HARMLESS.test(cell) ? cell.slice(1) : cell;
}
