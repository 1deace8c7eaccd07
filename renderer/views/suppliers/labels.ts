import {
  CircleAlert,
  CircleCheck,
  CircleDashed,
  CirclePause,
  FileText,
  type LucideIcon,
  TriangleAlert,
} from 'lucide-react';
import { type Health, type SupplierOverview, stateOfDoubt } from '../../../shared/model/overview.ts';
import type { Source } from '../../../shared/model/supplier.ts';
import type { Tone } from '../../ui/badge.tsx';

interface HealthBadge {
  label: string;
  tone: Tone;
  icon: LucideIcon;
}

const HEALTH_BADGES: Record<Health, HealthBadge> = {
  ok: { label: 'Working', tone: 'ok', icon: CircleCheck },
  waiting: { label: 'Waiting', tone: 'neutral', icon: CircleDashed },
  failing: { label: 'Failing', tone: 'error', icon: CircleAlert },
  stale: { label: 'In doubt', tone: 'warning', icon: TriangleAlert },
  paused: { label: 'Paused', tone: 'neutral', icon: CirclePause },
  static: { label: 'Files', tone: 'neutral', icon: FileText },
};

export function healthBadgeOf(overview: Pick<SupplierOverview, 'health' | 'doubts'>): HealthBadge {
  const badge = HEALTH_BADGES[overview.health];
  return overview.health === 'stale' ? { ...badge, label: stateOfDoubt(overview) } : badge;
}

export const KIND_LABELS: Record<Source['kind'], string> = {
  http: 'HTTP pull',
  soap: 'SOAP pull',
  push: 'Push',
  folder: 'Watched folder',
  file: 'Opened files',
};
