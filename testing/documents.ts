import { fileURLToPath } from 'node:url';
import { createCanvas, GlobalFonts } from '@napi-rs/canvas';
import sharp from 'sharp';

// Documents for tests, made in code. A page is a list of lines; a line is text, or the cells of a table's row.

export const ORDER = {
  number: 'PO-48213',
  customer: 'Harbour Tools Ltd',
  lines: [
    { sku: 'BOLT-120', description: 'Hex bolt', quantity: 250 },
    { sku: 'NUT-340', description: 'Lock nut', quantity: 400 },
    { sku: 'WASHER-56', description: 'Flat washer', quantity: 75 },
  ],
};

export const ORDER_TABLE = [
  ['Article', 'Description', 'Quantity'],
  ...ORDER.lines.map(({ sku, description, quantity }) => [sku, description, String(quantity)]),
];

export const ORDER_PAGE = [
  `Purchase order ${ORDER.number}`,
  `Customer: ${ORDER.customer}`,
  '',
  ...ORDER_TABLE,
  '',
  'Please deliver to dock 4.',
];

// In points. The page is small, since recognition takes time by the pixel.
const PAGE = { width: 420, height: 298, margin: 40, line: 22, column: 115, font: 12 };

const FONT = import.meta.resolve('pdfjs-dist/standard_fonts/LiberationSans-Regular.ttf');
GlobalFonts.registerFromPath(fileURLToPath(FONT), 'Document');

function placed(lines) {
  return lines.flatMap((line, row) =>
    [line].flat().map((text, column) => ({
      text,
      x: PAGE.margin + column * PAGE.column,
      y: PAGE.margin + row * PAGE.line,
      isCell: Array.isArray(line),
    })),
  );
}

/** A page as a PNG at 200 dots an inch, on grey paper, with ruled tables and a little askew. */
export function scanOf(lines, { skewDegrees = 0.7 } = {}) {
  const scale = 200 / 72;
  const canvas = createCanvas(Math.round(PAGE.width * scale), Math.round(PAGE.height * scale));
  const pen = canvas.getContext('2d');
  pen.fillStyle = '#f1f0ec';
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(scale, scale);
  pen.rotate((skewDegrees * Math.PI) / 180);
  Object.assign(pen, {
    fillStyle: '#222',
    strokeStyle: '#222',
    lineWidth: 0.7,
    font: `${PAGE.font}px Document`,
  });
  for (const { text, x, y, isCell } of placed(lines)) {
    pen.fillText(text, x, y);
    if (isCell) pen.strokeRect(x - 6, y - 15, PAGE.column, PAGE.line);
  }
  return canvas.toBuffer('image/png');
}

function stream(entries, content) {
  return `<< ${entries} /Length ${content.length} >>\nstream\n${content.toString('latin1')}\nendstream`;
}

async function jpegObject(png) {
  const { data, info } = await sharp(png)
    .removeAlpha()
    .jpeg({ quality: 80 })
    .toBuffer({ resolveWithObject: true });
  const size = `/Width ${info.width} /Height ${info.height}`;
  return stream(
    `/Subtype /Image ${size} /ColorSpace /DeviceRGB /BitsPerComponent 8 /Filter /DCTDecode`,
    data,
  );
}

/** Black and white in CCITT group 4, as office scanners write it. It is the one strip of a TIFF, after 8 bytes of header. */
async function faxObject(png) {
  const { width, height } = await sharp(png).metadata();
  const tiff = await sharp(png)
    .removeAlpha()
    .threshold(150)
    .toColourspace('b-w')
    .tiff({
      compression: 'ccittfax4',
      bitdepth: 1,
      miniswhite: true,
      tileHeight: Math.ceil(height / 16) * 16,
    })
    .toBuffer();
  const coding = `/Filter /CCITTFaxDecode /DecodeParms << /K -1 /Columns ${width} /Rows ${height} >>`;
  const entries = `/Subtype /Image /Width ${width} /Height ${height} /ColorSpace /DeviceGray /BitsPerComponent 1`;
  return stream(`${entries} ${coding}`, tiff.subarray(8, tiff.readUInt32LE(4)));
}

/** Each page is `{ text?: lines, scan?: png, fax?: true, typed?: text }`, the last in a form field on the first line. With `locked`, readers ask for a password. */
export async function pdfOf(pages, { locked = false } = {}) {
  const objects = ['<< /Type /Catalog /Pages 2 0 R >>', ''];
  const add = (object) => `${objects.push(object)} 0 R`;
  const font = add('<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>');
  const kids = [];
  for (const { text = [], scan, fax, typed } of pages) {
    const picture = scan ? `/XObject << /Scan ${add(await (fax ? faxObject : jpegObject)(scan))} >>` : '';
    const drawing = placed(text).map(
      ({ text: words, x, y }) =>
        `BT /F ${PAGE.font} Tf ${x} ${PAGE.height - y} Td (${words.replace(/[()\\]/g, '\\$&')}) Tj ET`,
    );
    if (scan) drawing.unshift(`q ${PAGE.width} 0 0 ${PAGE.height} 0 0 cm /Scan Do Q`);
    const content = add(stream('', drawing.join('\n')));
    const resources = `/Resources << /Font << /F ${font} >> ${picture} >>`;
    const box = `/Rect [200 ${PAGE.height - PAGE.margin - 4} 380 ${PAGE.height - PAGE.margin + 12}]`;
    const field = typed
      ? `/Annots [${add(`<< /Subtype /Widget /FT /Tx /T (field) /V (${typed}) ${box} >>`)}]`
      : '';
    kids.push(
      add(
        `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 ${PAGE.width} ${PAGE.height}] ${resources} ${field} /Contents ${content} >>`,
      ),
    );
  }
  objects[1] = `<< /Type /Pages /Kids [${kids.join(' ')}] /Count ${kids.length} >>`;
  const hash = `<${'ab'.repeat(32)}>`;
  const lock = locked
    ? `/Encrypt ${add(`<< /Filter /Standard /V 1 /R 2 /P -4 /O ${hash} /U ${hash} >>`)} /ID [<01> <01>]`
    : '';

  let file = '%PDF-1.4\n';
  let index = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [at, object] of objects.entries()) {
    index += `${String(file.length).padStart(10, '0')} 00000 n \n`;
    file += `${at + 1} 0 obj\n${object}\nendobj\n`;
  }
  const trailer = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R ${lock} >>\nstartxref\n${file.length}\n%%EOF\n`;
  return Buffer.from(file + index + trailer, 'latin1');
}

/** `ORDER` as a scanner saves it: a PDF that is one picture, with no text of its own. */
export function scannedOrder() {
  return pdfOf([{ scan: scanOf(ORDER_PAGE) }]);
}

/** `ORDER` as a program prints it. */
export function printedOrder() {
  return pdfOf([{ text: ORDER_PAGE }]);
}
