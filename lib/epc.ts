import type { JsonObject } from './json';

// The layouts are those of GS1's EPC Tag Data Standard.

/** By partition. The company prefix has 12 digits in the first, and one fewer in each that follows. */
const COMPANY_PREFIX_BITS = [40, 37, 34, 30, 27, 24, 20];
const MAX_COMPANY_PREFIX_LENGTH = 12;
const BITS_PER_CHARACTER = 7;
const BITS_PER_WORD = 16;
const MAX_HEX_LENGTH = 200;
const GS1_TEXT = /^[!"%-?A-Z_a-z]+$/;
const GID_HEADER = 0x35;

/** The bits do not follow the scheme that their header names, which is common in tags numbered in-house. */
class NotGs1 extends Error {}

class Bits {
  private at = 8;

  constructor(private readonly bits: string) {}

  private take(count: number): string {
    this.at += count;
    return this.bits.slice(this.at - count, this.at);
  }

  number(count: number): string {
    return BigInt(`0b${this.take(count)}`).toString();
  }

  digits(count: number, length: number): string {
    const digits = this.number(count).replace(/^0$/, '');
    if (digits.length > length) throw new NotGs1();
    return digits.padStart(length, '0');
  }

  text(count: number): string {
    const codes = Array.from({ length: Math.floor(count / BITS_PER_CHARACTER) }, () =>
      this.take(BITS_PER_CHARACTER),
    );
    while (codes.length > 0 && !codes.at(-1)?.includes('1')) codes.pop();
    const text = String.fromCharCode(...codes.map((code) => Number.parseInt(code, 2)));
    if (!GS1_TEXT.test(text)) throw new NotGs1();
    return text;
  }
}

function withCheckDigit(digits: string): string {
  const sum = [...digits]
    .reverse()
    .reduce((total, digit, place) => total + Number(digit) * (place % 2 ? 1 : 3), 0);
  return `${digits}${(10 - (sum % 10)) % 10}`;
}

/** A GTIN's indicator and an SSCC's extension digit lead the key, though the tag has them after the prefix. */
function withLeadingDigit(prefix: string, reference: string): string {
  return withCheckDigit(reference.charAt(0) + prefix + reference.slice(1));
}

interface Family {
  name: string;
  /** What the company prefix and the reference have between them. Without digits, the reference is a serial. */
  shared: { bits: number | 'all'; digits?: number };
  hasSerial: boolean;
  fields(prefix: string, reference: string, serial: string): JsonObject;
}

const SGTIN: Family = {
  name: 'sgtin',
  shared: { bits: 44, digits: 13 },
  hasSerial: true,
  fields: (prefix, itemReference, serial) => ({
    itemReference,
    gtin: withLeadingDigit(prefix, itemReference),
    serial,
  }),
};
const SSCC: Family = {
  name: 'sscc',
  shared: { bits: 58, digits: 17 },
  hasSerial: false,
  fields: (prefix, serialReference) => ({ serialReference, sscc: withLeadingDigit(prefix, serialReference) }),
};
const SGLN: Family = {
  name: 'sgln',
  shared: { bits: 41, digits: 12 },
  hasSerial: true,
  fields: (prefix, locationReference, extension) => ({
    locationReference,
    gln: withCheckDigit(prefix + locationReference),
    extension,
  }),
};
const GRAI: Family = {
  name: 'grai',
  shared: { bits: 44, digits: 12 },
  hasSerial: true,
  fields: (prefix, assetType, serial) => ({
    assetType,
    grai: withCheckDigit(prefix + assetType) + serial,
    serial,
  }),
};
const GIAI: Family = {
  name: 'giai',
  shared: { bits: 'all' },
  hasSerial: false,
  fields: (prefix, assetReference) => ({ assetReference, giai: prefix + assetReference }),
};
const GSRN: Family = {
  ...SSCC,
  name: 'gsrn',
  fields: (prefix, serviceReference) => ({
    serviceReference,
    gsrn: withCheckDigit(prefix + serviceReference),
  }),
};
const GDTI: Family = {
  ...SGLN,
  name: 'gdti',
  fields: (prefix, documentType, serial) => ({
    documentType,
    gdti: withCheckDigit(prefix + documentType) + serial,
    serial,
  }),
};

/** By header: the family and the length in bits. Serials are numbers in 96 bits, and text in more. */
const SCHEMES: ReadonlyMap<number, [Family, number]> = new Map([
  [0x2c, [GDTI, 96]],
  [0x2d, [GSRN, 96]],
  [0x30, [SGTIN, 96]],
  [0x31, [SSCC, 96]],
  [0x32, [SGLN, 96]],
  [0x33, [GRAI, 96]],
  [0x34, [GIAI, 96]],
  [0x36, [SGTIN, 198]],
  [0x37, [GRAI, 170]],
  [0x38, [GIAI, 202]],
  [0x39, [SGLN, 195]],
]);

function inUri(parts: string[]): string {
  return parts.join('.').replace(/["%&/<>?]/g, (character) => encodeURIComponent(character));
}

function decodeGs1(bits: Bits, { name, shared, hasSerial, fields }: Family, length: number): JsonObject {
  const filter = Number(bits.number(3));
  const partition = Number(bits.number(3));
  const prefixBits = COMPANY_PREFIX_BITS[partition];
  if (prefixBits === undefined) throw new NotGs1();
  const afterPartition = length - 14;
  const sharedBits = shared.bits === 'all' ? afterPartition : shared.bits;
  const readSerial = (count: number): string => (length === 96 ? bits.number(count) : bits.text(count));

  const companyPrefix = bits.digits(prefixBits, MAX_COMPANY_PREFIX_LENGTH - partition);
  const reference =
    shared.digits === undefined
      ? readSerial(sharedBits - prefixBits)
      : bits.digits(sharedBits - prefixBits, shared.digits - companyPrefix.length);
  const serial = hasSerial ? readSerial(afterPartition - sharedBits) : '';
  const identity = inUri([companyPrefix, reference, ...(hasSerial ? [serial] : [])]);
  const scheme = `${name}-${length}`;
  return {
    scheme,
    uri: `urn:epc:id:${name}:${identity}`,
    tagUri: `urn:epc:tag:${scheme}:${filter}.${identity}`,
    filter,
    companyPrefix,
    ...fields(companyPrefix, reference, serial),
  };
}

function decodeGid(bits: Bits): JsonObject {
  const fields = { manager: bits.number(28), objectClass: bits.number(24), serial: bits.number(36) };
  const identity = inUri(Object.values(fields));
  return {
    scheme: 'gid-96',
    uri: `urn:epc:id:gid:${identity}`,
    tagUri: `urn:epc:tag:gid-96:${identity}`,
    ...fields,
  };
}

function decodeKnown(hex: string): JsonObject {
  const header = Number.parseInt(hex.slice(0, 2), 16);
  const given = hex.length * 4;
  const bits = new Bits(BigInt(`0x${hex}`).toString(2).padStart(given, '0'));
  if (header === GID_HEADER && given === 96) return decodeGid(bits);
  const [family, length = 0] = SCHEMES.get(header) ?? [];
  // Readers pad a long scheme to a nibble, a byte or a word.
  if (!family || given < length || given > Math.ceil(length / BITS_PER_WORD) * BITS_PER_WORD)
    throw new NotGs1();
  return decodeGs1(bits, family, length);
}

/** An EPC or its start as it may be pasted: in either case, and in groups. */
export function plainHex(written: string): string {
  return written.replace(/^\s*0x|[\s:-]/gi, '').toUpperCase();
}

/** An EPC as people write it, in upper-case hex. Nothing if it is not one. */
export function hexOfEpc(written: string): string | undefined {
  const hex = written.length > MAX_HEX_LENGTH ? '' : plainHex(written);
  return /^[\dA-F]+$/.test(hex) ? hex : undefined;
}

/** Any tag can pass a reader, so one that follows no known scheme gives a nil `scheme` rather than an error. */
export function decodeHexEpc(hex: string): JsonObject {
  try {
    return { ...decodeKnown(hex), hex };
  } catch (error) {
    if (!(error instanceof NotGs1)) throw error;
    return { scheme: null, uri: `urn:epc:raw:${hex.length * 4}.x${hex}`, hex };
  }
}

export function gtinOfEpc(hex: string): string | null {
  const { gtin } = hex ? decodeHexEpc(hex) : {};
  return typeof gtin === 'string' ? gtin : null;
}

/** In the 14 digits that tags give, whatever leading zeros it has lost. Nothing if it is not a valid GTIN. */
export function fullGtin(written: string): string | undefined {
  const digits = written.replace(/[\s-]/g, '');
  if (!/^\d{7,14}$/.test(digits)) return undefined;
  const gtin = digits.padStart(14, '0');
  return withCheckDigit(gtin.slice(0, -1)) === gtin ? gtin : undefined;
}

export const GTIN_FORM = 'a GTIN of 8 to 14 digits with the right check digit';
