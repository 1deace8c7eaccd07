import {
  CircleAlert,
  CircleCheck,
  CircleDashed,
  CirclePause,
  FileText,
  type LucideIcon,
  TriangleAlert,
} from 'lucide-react';
import type { Health } from '../../shared/model/overview.ts';
import type { Source } from '../../shared/model/supplier.ts';
import type { Tone } from '../ui/badge.tsx';

export const HEALTH_LOOKS: Record<Health, { label: string; tone: Tone; icon: LucideIcon }> = {
  ok: { label: 'Working', tone: 'ok', icon: CircleCheck },
  waiting: { label: 'Waiting', tone: 'neutral', icon: CircleDashed },
  failing: { label: 'Failing', tone: 'error', icon: CircleAlert },
  stale: { label: 'Out of sync', tone: 'warning', icon: TriangleAlert },
  paused: { label: 'Paused', tone: 'neutral', icon: CirclePause },
  static: { label: 'Files', tone: 'neutral', icon: FileText },
};

export const KIND_LABELS: Record<Source['kind'], string> = {
  http: 'HTTP pull',
  soap: 'SOAP pull',
  push: 'Push',
  folder: 'Watched folder',
  file: 'Opened files',
};
