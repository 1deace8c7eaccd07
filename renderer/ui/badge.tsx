import { CircleAlert, CircleCheck, Info, type LucideIcon, TriangleAlert } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';

/** A finding's severity is a tone too. */
export type Tone = 'neutral' | 'info' | 'ok' | 'warning' | 'error';

export const TONE_ICONS: Record<Tone, LucideIcon> = {
  neutral: Info,
  info: Info,
  ok: CircleCheck,
  warning: TriangleAlert,
  error: CircleAlert,
};

interface BadgeProps {
  tone?: Tone;
  icon?: LucideIcon;
  title?: string;
  children: ReactNode;
}

export function Badge({ tone = 'neutral', icon: Icon, title, children }: BadgeProps): ReactElement {
  return (
    <span className="badge" data-tone={tone} title={title}>
      {Icon && <Icon size={11} strokeWidth={2.5} aria-hidden />}
      {children}
    </span>
  );
}
