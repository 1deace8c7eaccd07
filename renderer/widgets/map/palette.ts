/** The colours of items: from good to bad, from little to much, for frost, and for what is switched off. */
const LEVELS = ['good', 'fair', 'poor', 'bad', '1', '2', '3', '4', '5', 'frost', 'off'] as const;
export type Level = (typeof LEVELS)[number];

const TOKENS = [
  'surface',
  'surface-raised',
  'text',
  'accent',
  'on-accent',
  'warning',
  'detour',
  'grade-high',
  'grade-medium',
  'grade-low',
  'grade-unknown',
  'on-grade-medium',
  ...LEVELS.map((level) => `level-${level}` as const),
  'map-land',
  'map-border',
  'map-label',
] as const;

export type Palette = Record<(typeof TOKENS)[number], string>;

export const fontOf = (weight: number, size: number): string => `${weight} ${size}px "Inter Variable", sans-serif`;

/** The tokens as plain colours of the present theme: a canvas knows neither variables nor `light-dark()`. */
export function readPalette(): Palette {
  const probe = document.body.appendChild(document.createElement('span'));
  const colours = TOKENS.map((token) => {
    probe.style.color = `var(--${token})`;
    return [token, getComputedStyle(probe).color];
  });
  probe.remove();
  return Object.fromEntries(colours);
}
