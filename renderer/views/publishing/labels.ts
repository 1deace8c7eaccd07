import { CircleAlert, CircleCheck, CirclePause, Clock, type LucideIcon, Monitor, TriangleAlert } from 'lucide-react';
import type { Partner, PartnerState, PublicationState } from '../../../shared/model/publication.ts';
import type { Fault } from '../../../shared/model/publishing.ts';
import type { Tone } from '../../ui/badge.tsx';
import { formatDuration, plural } from '../../ui/format.ts';

interface Look {
  label: string;
  tone: Tone;
  icon: LucideIcon;
}

export const STATUS_LOOKS: Record<PublicationState['status'], Look> = {
  publishing: { label: 'Publishing', tone: 'ok', icon: CircleCheck },
  withheld: { label: 'Held back', tone: 'warning', icon: TriangleAlert },
  failing: { label: 'Failing', tone: 'error', icon: CircleAlert },
  starting: { label: 'Starting', tone: 'neutral', icon: Clock },
  paused: { label: 'Stopped', tone: 'neutral', icon: CirclePause },
  elsewhere: { label: 'In another viewer', tone: 'info', icon: Monitor },
};

export const FAULT_LABELS: Record<Fault, string> = {
  'cut-off': 'Cut a message off',
  'server-error': 'Server error',
  stall: 'Stall halfway',
  repeat: 'Repeat a message',
  skip: 'Skip a message',
  'stale-snapshot': 'Stale snapshot',
};

export const UPDATE_LABELS = { snapshot: 'Snapshots', situation: 'Updates by situation', record: 'Updates by record' };

export const isLoopback = (host: string): boolean => /^(?:127\.|::1$)/.test(host);

export function partnerLookOf(state: PartnerState | undefined, isAnybody: boolean): Look {
  if (state?.problem && isAnybody) return { label: 'Not served', tone: 'warning', icon: TriangleAlert };
  if (state?.problem) return { label: 'Failing', tone: 'error', icon: CircleAlert };
  if (state?.faults.length)
    return { label: plural(state.faults.length, 'fault'), tone: 'warning', icon: TriangleAlert };
  if (state?.lastSuccess) return { label: 'Working', tone: 'ok', icon: CircleCheck };
  return { label: 'No exchange yet', tone: 'neutral', icon: Clock };
}

export function deliveryWords({ delivery }: Partner): string {
  if (delivery.kind === 'pull') return delivery.user ? `Pulls as ${delivery.user}` : 'Pulls with a certificate';
  const { url, updates, periodSeconds } = delivery;
  const period = periodSeconds && `every ${formatDuration(periodSeconds * 1000)}`;
  return [`Pushed to ${new URL(url).host}`, updates && UPDATE_LABELS[updates].toLowerCase(), period]
    .filter(Boolean)
    .join(', ');
}
