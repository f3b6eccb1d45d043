import type { Faker } from '@faker-js/faker';

type Generator = (faker: Faker) => string | number;

/** All that a mask can reach of Faker. After each name come Datafaker's spellings, where they differ. */
const GENERATORS: readonly [names: [string, ...string[]], generate: Generator][] = [
  [['person.fullName', 'name.fullName', 'name.name'], ({ person }) => person.fullName()],
  [['person.firstName', 'name.firstName'], ({ person }) => person.firstName()],
  [['person.middleName'], ({ person }) => person.middleName()],
  [['person.lastName', 'name.lastName'], ({ person }) => person.lastName()],
  [['person.jobTitle', 'job.title'], ({ person }) => person.jobTitle()],
  // Addresses at the reserved example domains, so that masked data can never mail a real person.
  [
    ['internet.email', 'internet.exampleEmail', 'internet.emailAddress', 'internet.safeEmailAddress'],
    ({ internet }) => internet.exampleEmail(),
  ],
  [['internet.username', 'name.username'], ({ internet }) => internet.username()],
  [['internet.password'], ({ internet }) => internet.password()],
  [['internet.url'], ({ internet }) => internet.url()],
  [['internet.domainName'], ({ internet }) => internet.domainName()],
  [['internet.ipv4', 'internet.ip', 'internet.ipV4Address'], ({ internet }) => internet.ipv4()],
  [['internet.ipv6', 'internet.ipV6Address'], ({ internet }) => internet.ipv6()],
  [['internet.mac', 'internet.macAddress'], ({ internet }) => internet.mac()],
  [['phone.number', 'phoneNumber.phoneNumber', 'phoneNumber.cellPhone'], ({ phone }) => phone.number()],
  [['location.streetAddress', 'address.streetAddress'], ({ location }) => location.streetAddress()],
  [['location.street', 'address.streetName'], ({ location }) => location.street()],
  [['location.city', 'address.city'], ({ location }) => location.city()],
  [['location.state', 'address.state'], ({ location }) => location.state()],
  [['location.zipCode', 'address.zipCode', 'address.postcode'], ({ location }) => location.zipCode()],
  [['location.country', 'address.country'], ({ location }) => location.country()],
  [['location.countryCode', 'address.countryCode'], ({ location }) => location.countryCode()],
  [['location.latitude', 'address.latitude'], ({ location }) => location.latitude()],
  [['location.longitude', 'address.longitude'], ({ location }) => location.longitude()],
  [['company.name'], ({ company }) => company.name()],
  [['commerce.productName'], ({ commerce }) => commerce.productName()],
  [['commerce.price'], ({ commerce }) => commerce.price()],
  [['finance.iban'], ({ finance }) => finance.iban()],
  [['finance.bic'], ({ finance }) => finance.bic()],
  [['finance.accountNumber'], ({ finance }) => finance.accountNumber()],
  [['finance.amount'], ({ finance }) => finance.amount()],
  [['finance.creditCardNumber', 'finance.creditCard'], ({ finance }) => finance.creditCardNumber()],
  [['vehicle.vin'], ({ vehicle }) => vehicle.vin()],
  [['date.birthdate', 'date.birthday'], ({ date }) => date.birthdate().toISOString().slice(0, 10)],
  [['date.past'], ({ date }) => date.past().toISOString()],
  [['date.future'], ({ date }) => date.future().toISOString()],
  [['number.int', 'number.randomNumber'], ({ number }) => number.int(999_999)],
  [['string.uuid', 'internet.uuid'], ({ string }) => string.uuid()],
  [['lorem.word'], ({ lorem }) => lorem.word()],
  [['lorem.sentence'], ({ lorem }) => lorem.sentence()],
  [['lorem.paragraph'], ({ lorem }) => lorem.paragraph()],
];

export const GENERATOR_NAMES: readonly string[] = GENERATORS.map(([[name]]) => name);

function plain(name: string): string {
  return name.toLowerCase().replace(/^\s*faker\.|\(\)|[_\s]/g, '');
}

const byName: ReadonlyMap<string, Generator> = new Map(
  GENERATORS.flatMap(([names, generate]) =>
    names.map((name): [string, Generator] => [plain(name), generate]),
  ),
);

const PLACEHOLDER = /(?:#\{|\{\{)([^{}]*)\}\}?/;

/** Reads a generator's name, or text with names in `#{ }` or `{{ }}`. Gives the first unknown name instead, if any. */
export function readFake(pattern: string): Generator | { unknown: string } {
  // Splitting leaves text at the even places and names at the odd ones.
  const pieces = PLACEHOLDER.test(pattern) ? pattern.split(PLACEHOLDER) : ['', pattern];
  const parts: Generator[] = [];
  for (const [place, piece] of pieces.entries()) {
    const part = place % 2 === 0 ? (): string => piece : byName.get(plain(piece));
    if (!part) return { unknown: piece.trim() };
    if (piece !== '') parts.push(part);
  }
  const [only, another] = parts;
  return only && !another ? only : (faker) => parts.map((part) => part(faker)).join('');
}
