const GENERATED_NOTE = '<!-- Made by "npm run generate" from the definitions. -->';

export function code(text: string): string {
  return `\`${text}\``;
}

export function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [header, header.map(() => '---'), ...rows].map(line).join('\n');
}

export function page(sections: string[]): string {
  return `${[GENERATED_NOTE, ...sections].join('\n\n')}\n`;
}
