import './symbol.css';
import {
  Ban,
  CarFront,
  CloudRainWind,
  Construction,
  CornerUpRight,
  Flag,
  Info,
  type LucideIcon,
  Merge,
  Signpost,
  Siren,
  TriangleAlert,
  Waves,
  Wrench,
} from 'lucide-react';
import type { ReactElement } from 'react';
import type { Kind, Severity } from '../../../shared/model/record.ts';

export const GRADES = ['high', 'medium', 'low', 'unknown'] as const;
/** The severities that share a colour and a shape. */
export type Grade = (typeof GRADES)[number];

export const GRADE_OF: Record<Severity, Grade> = {
  highest: 'high',
  high: 'high',
  medium: 'medium',
  low: 'low',
  lowest: 'low',
  none: 'low',
  unknown: 'unknown',
};

/** SVG paths around the origin. The shape repeats what the colour says, for those who cannot tell the colours apart. */
export const GRADE_SHAPES: Record<Grade, string> = {
  high: 'M-2-13.4a2.8 2.8 0 0 1 4 0L13.4-2a2.8 2.8 0 0 1 0 4L2 13.4a2.8 2.8 0 0 1-4 0L-13.4 2a2.8 2.8 0 0 1 0-4z',
  medium: 'M-7.5-10.5h15a3 3 0 0 1 3 3v15a3 3 0 0 1-3 3h-15a3 3 0 0 1-3-3v-15a3 3 0 0 1 3-3z',
  low: 'M-6-10.5h12l6 10.5-6 10.5h-12l-6-10.5z',
  unknown: 'M-11 0a11 11 0 1 0 22 0a11 11 0 1 0-22 0z',
};

export const GLYPH_SIZE = 13.5;

export const KIND_ICONS: Record<Kind, LucideIcon> = {
  accident: Siren,
  obstruction: TriangleAlert,
  congestion: CarFront,
  roadworks: Construction,
  closure: Ban,
  'lane-closure': Merge,
  restriction: Signpost,
  diversion: CornerUpRight,
  weather: CloudRainWind,
  surface: Waves,
  event: Flag,
  equipment: Wrench,
  other: Info,
};

interface RecordSymbolProps {
  kind?: Kind;
  severity: Severity;
  /** Not in force at the moment shown. */
  inactive?: boolean;
  size?: number;
}

/** The same symbol as on the map. */
export function RecordSymbol({ kind, severity, inactive, size = 28 }: RecordSymbolProps): ReactElement {
  const Icon = kind && KIND_ICONS[kind];
  const grade = GRADE_OF[severity];
  return (
    <svg
      className="symbol"
      data-grade={grade}
      data-inactive={inactive || undefined}
      width={size}
      height={size}
      viewBox="-15 -15 30 30"
      aria-hidden
    >
      <path className="symbol-shape" d={GRADE_SHAPES[grade]} />
      {Icon && <Icon x={-GLYPH_SIZE / 2} y={-GLYPH_SIZE / 2} size={GLYPH_SIZE} strokeWidth={2.3} />}
    </svg>
  );
}
