import { describe, expect, test } from 'vitest';
import { evaluatorOf, messageThrownBy, readCases, valueOfExpression } from '@/testing/expressions';
import { FUNCTION_GROUPS } from './functions/catalog';
import { ExpressionError } from './syntax/errors';

test.each(readCases('expressions.jsonl'))('the case $template', ({ template, input, value, error }) => {
  const evaluate = () => evaluatorOf(input).value(template);
  if (error) expect(evaluate).toThrow(ExpressionError);
  else expect(evaluate()).toEqual(value);
});

describe('functions', () => {
  const builtins = Object.values(FUNCTION_GROUPS).flat();

  test.each(builtins.filter(({ varies }) => !varies).map(({ example }) => example))(
    '%s',
    (example, value) => {
      expect(valueOfExpression(example)).toEqual(value);
    },
  );

  test('no two share a name', () => {
    const names = builtins.flatMap((builtin) => builtin.names);
    expect(new Set(names).size).toBe(names.length);
  });

  test('uuid() is new each time', () => {
    const [first, second] = valueOfExpression('[uuid(), uuid()]');
    expect(first).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
    expect(second).not.toBe(first);
  });
});

test.each([
  ['-2 ** 2', -4],
  ['2 ** 3 ** 2', 512],
  ['7 - 2 - 1', 4],
  ['17 % 5', 2],
  ['"3" * 2', 6],
  ['"3" + 2', '32'],
  ['"a" + nil + [1]', 'a[1]'],
  ['"5" == 5', true],
  ['"10" > "9"', true],
  ['1 !== "1"', false],
  ['nil == false', false],
  ['{a: 1} == {a: 1, b: nil}', false],
  ['"9007199254740993" > 9007199254740991', true],
  ['[!nil, !false, !0, !"", ![], !{}, !"0"]', [true, true, true, true, false, false, false]],
  ['false && 1 / 0', false],
  ['"a" in {a: nil}', true],
  ['[1][5] ?? "none"', 'none'],
  ['gone?.a.b[0]', null],
  ['0 * -1', 0],
  ['[round(-2.5), round(1234.5, -2), round(-0.4)]', [-3, 1200, 0]],
  ['substring("😀a😀b", 1, -1)', 'a😀'],
  ['"😀a😀b" | string.slice -2 1', '😀'],
  ['truncate("😀😀😀😀😀", 4)', '😀...'],
  ['padLeft("😀", 4, "😀-")', '😀-😀😀'],
  ['get({a: [{b: 0}]}, "a[0].b", 1)', 0],
  ['sortBy([{n: "10"}, {}, {n: 9}], "n")', [{ n: 9 }, { n: '10' }, {}]],
  ['first(sortAsc(["2026-03-01T08:00:00Z", "2026-03-01T09:00:00+02:00"]))', '2026-03-01T09:00:00+02:00'],
  ['map([[1, 2], [3]], sum(map(#, # * 2)))', [6, 6]],
  ['" aB " | string.strip | string.downcase | string.capitalize | string.append "!"', 'Ab!'],
  ['"3034" | string.starts_with "30"', true],
  ['[1.2 | math.ceil, 1.8 | math.floor, 1.255 | math.round 2]', [2, 1, 1.26]],
  ['[3, 1, 3] | array.uniq | array.sort | array.reverse | array.join ", "', '3, 1'],
  ['{b: 1, a: 2} | object.keys | array.first', 'a'],
  ['{b: 1, a: 2} | object.values', [2, 1]],
  ['[1, 2] | array.size > 1 ? "many" : "one"', 'many'],
  ['"A" | lower in ["a"]', true],
  ['[] | array.first ?? "none" | upper', 'NONE'],
  ['fromBase64(base64("né😀"))', 'né😀'],
  ['fromBase64("Pz8_Pg")', '???>'],
  ['sha256("")', 'e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855'],
])('%s gives %j', (expression, value) => {
  expect(valueOfExpression(expression)).toEqual(value);
});

test('white space round a lone block keeps its type, and an if block gives text', () => {
  const evaluate = evaluatorOf({ n: 0 });
  expect(evaluate.value({ a: [' {{ n }}\n', '{{ n }}{{ n }}', '{{ if true }}{{ n }}{{ end }}'] })).toEqual({
    a: [0, '00', '0'],
  });
});

test.each([
  ['{{ 1 + }}', 'Expected a value, but the expression ends (line 1, column 8).'],
  ['a\n{{ a = 1 }}', 'Unexpected "="; compare with "==" (line 2, column 6 in `=`).'],
  ['{{ 😀 }}', 'Unexpected "😀" (line 1, column 4 in `😀`).'],
  ['{{ a', 'This "{{" has no closing "}}" (line 1, column 1 in `{{ a`).'],
  ['{{ "a }}', 'This text has no closing quote (line 1, column 4 in `"a }}`).'],
  ['{{ if a }}x', 'This "if" has no "{{ end }}" (line 1, column 1 in `{{ if a }}`).'],
  ['{{ else }}', 'This "else" belongs to no "if" (line 1, column 1 in `{{ else }}`).'],
  ['{{ uper("a") }}', 'There is no function "uper"; did you mean "upper" (line 1, column 4 in `uper`)?'],
  ['{{ round() }}', 'round(n, decimals?) cannot take 0 arguments (line 1, column 4 in `round`).'],
  [
    '{{ a.trim() }}',
    'Values have no methods; call a function instead, as in upper(name) (line 1, column 4 in `a.trim`).',
  ],
  ['{{ $input.a.b }}', 'Cannot read "b", because $input.a is nil (line 1, column 4 in `$input.a.b`).'],
  ['{{ [1][2] }}', 'Cannot read item 2, because [1] has 1 item (line 1, column 4 in `[1][2]`).'],
  ['{{ 1 + "ten" * 2 }}', '"ten" is not a number (line 1, column 8 in `"ten" * 2`).'],
  ['{{ 1 % 0 }}', 'Cannot divide by zero (line 1, column 4 in `1 % 0`).'],
  ['{{ sqrt(-1) }}', 'The result is not a number (line 1, column 4 in `sqrt(-1)`).'],
  ['{{ 10 ** 400 }}', 'The result is too large (line 1, column 4 in `10 ** 400`).'],
  ['{{ nil > 1 }}', 'Cannot compare with nil (line 1, column 4 in `nil > 1`).'],
  ['{{ fromBase64("/w") }}', '"/w" is not UTF-8 text in Base64 (line 1, column 4 in `fromBase64("/w")`).'],
])('%j fails and says where', (template, message) => {
  expect(messageThrownBy(() => evaluatorOf().value(template))).toBe(message);
});

test.each(['constructor', '__proto__', 'prototype', 'toString', 'rawJSON'])(
  '"%s" is a name like any other',
  (name) => {
    const reads = `[${name}, [1].${name}, "a".${name}, get({}, "${name}"), pluck([{}], "${name}")[0]]`;
    expect(valueOfExpression(reads)).toEqual([null, null, null, null, null]);
    expect(valueOfExpression(`[has({}, "${name}"), "${name}" in {}]`)).toEqual([false, false]);
    for (const made of [
      `merge({${name}: [1]})`,
      `groupBy([1], "" + "${name}")`,
      `fromJson('{"${name}":[1]}')`,
    ]) {
      expect(valueOfExpression(`toJson(${made})`)).toBe(`{"${name}":[1]}`);
    }
  },
);

describe('a value stays a value', () => {
  const evaluate = evaluatorOf({
    base: 'http://a.example/x',
    q: 'a/b?c&d é',
    say: 'a"\n\\',
    tag: '<b a="1">',
    up: '..',
  });

  test.each([
    [
      'url',
      '{{ base }}/{{ q }}?q={{ q }}',
      'http://a.example/x/a%2Fb%3Fc%26d%20%C3%A9?q=a%2Fb%3Fc%26d%20%C3%A9',
    ],
    ['url', 'http://{{ "h:80/@x" }}/', 'http://h:80%2F%40x/'],
    ['url', '{{ gone }}{{ "http://b" }}', 'http%3A%2F%2Fb'],
    ['url', 'http://h/?q={{ urlEncode("a b") }}', 'http://h/?q=a%20b'],
    ['form', 'a={{ "1&b=2" }}', 'a=1%26b%3D2'],
    ['html', '<p>{{ tag }}{{ raw(tag) }}</p>', '<p>&lt;b a=&quot;1&quot;&gt;<b a="1"></p>'],
    ['header', 'Bearer {{ q }}', 'Bearer a/b?c&d é'],
  ])('in %s: %s', (landing, template, text) => {
    expect(evaluate.text(template, landing)).toBe(text);
  });

  test('in JSON, inside a string and outside one', () => {
    expect(evaluate.json('{"in": "\\"{{ say }}", "out": {{ say }}, "deep": {"nil": {{ gone }}}}')).toEqual({
      in: '"a"\n\\',
      out: 'a"\n\\',
      deep: { nil: null },
    });
  });

  test('or is refused where it cannot be made harmless', () => {
    expect(() => evaluate.text('{{ say }}', 'header')).toThrow(
      'cannot go into a header, as it has a line break',
    );
    expect(() => evaluate.text('http://h/a/{{ up }}/b', 'url')).toThrow(`".." cannot go into a URL's path`);
  });
});
