export type TokenKind =
  | 'space'
  | 'comment'
  | 'word'
  | 'number'
  | 'string'
  /** A quoted name. */
  | 'name'
  /** Text in quotes of its author's choice, such as `$body$ … $body$`. */
  | 'body'
  | 'slot'
  | 'parameter'
  | 'positional'
  | 'unclosed'
  | 'symbol';

export type Rule = [kind: TokenKind, pattern: RegExp];

/** As much of a database's syntax as it takes to tell code from what is quoted. */
export interface Grammar {
  /** Sticky patterns, tried before those that all databases share. */
  rules: Rule[];
  nestsComments?: true;
  /** A backslash in a string may be an escape. */
  hasBackslashEscapes?: true;
  /** Matches the first words of a statement whose semicolons are its own, and which runs to the script's end. */
  block: RegExp;
  /** Takes several statements in one request, with or without semicolons. */
  takesBatches?: true;
  /** Where the server has no read-only transactions: the words without which no statement can change anything. */
  writingWords?: string;
}

const ESCAPED_STRING: Rule = ['string', /n?'[^'\\]*(?:(?:\\.|'')[^'\\]*)*'/isy];
const QUESTION_MARK: Rule = ['positional', /\?/y];
const MODIFIERS = 'or|replace|alter|(non)?editionable|secure|temp(orary)?|aggregate|definer( \\S+){0,2}';
const ROUTINE = `create( (${MODIFIERS})){0,4} (procedure|function|trigger|package|event|task|type body)\\b`;
const CHANGES =
  'insert update delete merge drop alter create truncate grant revoke execute commit rollback use';

export const POSTGRES_GRAMMAR: Grammar = {
  rules: [
    ['string', /e'[^'\\]*(?:(?:\\.|'')[^'\\]*)*'/isy],
    ['body', /(\$(?:[\p{L}_][\p{L}\d_]*)?\$).*?\1/suy],
    ['unclosed', /\$(?:[\p{L}_][\p{L}\d_]*)?\$/uy],
    ['positional', /\$\d+/y],
  ],
  nestsComments: true,
  block: /^create .*\bbegin atomic\b/,
};

export const MYSQL_GRAMMAR: Grammar = {
  rules: [
    ESCAPED_STRING,
    ['string', /"[^"\\]*(?:(?:\\.|"")[^"\\]*)*"/sy],
    ['unclosed', /['"]/y],
    ['name', /`[^`]*(?:``[^`]*)*`/y],
    ['comment', /#[^\n]*/y],
    // Two dashes with no space after them are two minus signs.
    ['symbol', /-(?=-\S)/y],
    QUESTION_MARK,
  ],
  hasBackslashEscapes: true,
  block: new RegExp(`^(begin not atomic|${ROUTINE})`),
};

export const SQL_SERVER_GRAMMAR: Grammar = {
  rules: [
    ['name', /\[[^\]]*(?:\]\][^\]]*)*\]/y],
    ['unclosed', /\[/y],
  ],
  nestsComments: true,
  block: /^(create|alter) /,
  takesBatches: true,
  writingWords:
    `${CHANGES} exec deny begin save set declare backup restore dbcc kill shutdown reconfigure checkpoint bulk ` +
    'trigger setuser revert updatetext writetext waitfor receive send conversation openquery openrowset opendatasource',
};

export const ORACLE_GRAMMAR: Grammar = {
  rules: [
    ['body', /n?q'(?:\[.*?\]|\{.*?\}|\(.*?\)|<.*?>|([^\s[{(<]).*?\1)'/isy],
    ['unclosed', /n?q'/iy],
    ['positional', /:\d+/y],
  ],
  block: new RegExp(`^(begin|declare|${ROUTINE})`),
};

export const SNOWFLAKE_GRAMMAR: Grammar = {
  rules: [
    ESCAPED_STRING,
    ['body', /\$\$.*?\$\$/sy],
    ['unclosed', /'|\$\$/y],
    ['comment', /\/\/[^\r\n]*/y],
    QUESTION_MARK,
  ],
  hasBackslashEscapes: true,
  block: new RegExp(`^(declare|begin (?!transaction|work|name)\\w|${ROUTINE})`),
  writingWords: `${CHANGES} call procedure undrop put remove rm copy begin unset`,
};

export const GRAMMARS = [
  POSTGRES_GRAMMAR,
  MYSQL_GRAMMAR,
  SQL_SERVER_GRAMMAR,
  ORACLE_GRAMMAR,
  SNOWFLAKE_GRAMMAR,
];
