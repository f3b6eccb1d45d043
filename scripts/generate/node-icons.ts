import { NODE_DEFINITIONS } from '@/nodes/definitions';

function componentName(icon: string): string {
  return `${icon.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase())}Icon`;
}

/** Imports just the icons that nodes name, since loading them by name would build all of Lucide's. */
export function nodeIcons(): string {
  const icons = [...new Set([...NODE_DEFINITIONS.values()].map(({ icon }) => icon))].sort();
  return [
    '// Made by "npm run generate".',
    `import { type LucideIcon, ${icons.map(componentName).join(', ')} } from 'lucide-react';`,
    '',
    'export const NODE_ICONS: Record<string, LucideIcon> = {',
    ...icons.map((icon) => `  '${icon}': ${componentName(icon)},`),
    '};',
    '',
  ].join('\n');
}
