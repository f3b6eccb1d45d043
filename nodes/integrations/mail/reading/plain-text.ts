const MAX_TAGS = 40_000;
const MAX_DEPTH = 200;

/** The parser's cost grows with the square of the nesting, so HTML with more tags than any real mail is cut short. */
function withinTags(html: string): string {
  let end = -1;
  for (let tags = 0; tags <= MAX_TAGS; tags += 1) {
    end = html.indexOf('<', end + 1);
    if (end < 0) return html;
  }
  return `${html.slice(0, end)}…`;
}

/** Keeps each row of a table on a line, and every word in its own case, since nodes go on to read values from it. */
export async function plainTextOf(html: string): Promise<string> {
  const { convert } = await import('html-to-text');
  const text = convert(withinTags(html), {
    wordwrap: false,
    limits: { maxDepth: MAX_DEPTH, ellipsis: '…' },
    formatters: {
      cell(element, walk, builder) {
        walk(element.children, builder);
        builder.addLiteral('\t');
      },
    },
    selectors: [
      { selector: 'img', format: 'skip' },
      { selector: 'title', format: 'skip' },
      { selector: 'a', options: { hideLinkHrefIfSameAsText: true, ignoreHref: false } },
      { selector: 'tr', format: 'block', options: { leadingLineBreaks: 1, trailingLineBreaks: 1 } },
      ...['td', 'th'].map((selector) => ({ selector, format: 'cell' })),
      ...['td > p', 'th > p'].map((selector) => ({
        selector,
        format: 'inlineSurround',
        options: { suffix: ' ' },
      })),
      ...[1, 2, 3, 4, 5, 6].map((level) => ({ selector: `h${level}`, options: { uppercase: false } })),
    ],
  });
  return text
    .split('\n')
    .map((line) =>
      line
        .split('\t')
        .map((cell, index) => (index > 0 ? cell.trim() : cell.trimEnd()))
        .join('\t')
        .trimEnd(),
    )
    .join('\n');
}
