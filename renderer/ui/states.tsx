import { CircleAlert, LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactElement, ReactNode } from 'react';
import { TONE_ICONS, type Tone } from './badge.tsx';
import { Button } from './button.tsx';
import { errorText } from './format.ts';

interface EmptyStateProps {
  icon: LucideIcon;
  title: string;
  tone?: Tone;
  /** Buttons for what to do next. */
  actions?: ReactNode;
  children?: ReactNode;
}

export function EmptyState({ icon: Icon, title, tone = 'neutral', actions, children }: EmptyStateProps): ReactElement {
  return (
    <div className="state" data-tone={tone} role={tone === 'error' ? 'alert' : undefined}>
      <span className="state-icon">
        <Icon size={22} strokeWidth={1.75} aria-hidden />
      </span>
      <p className="state-title">{title}</p>
      {children && <div className="state-text">{children}</div>}
      {actions && <div className="row wrap">{actions}</div>}
    </div>
  );
}

export function LoadingState({ label = 'Loading…' }: { label?: string }): ReactElement {
  return (
    <div className="state" role="status">
      <LoaderCircle className="spinner" size={20} aria-hidden />
      {label}
    </div>
  );
}

interface ErrorStateProps {
  error: unknown;
  title?: string;
  onRetry?(): void;
}

export function ErrorState({ error, title = 'This could not be loaded', onRetry }: ErrorStateProps): ReactElement {
  return (
    <EmptyState
      icon={CircleAlert}
      tone="error"
      title={title}
      actions={onRetry && <Button onClick={() => onRetry()}>Try again</Button>}
    >
      {errorText(error)}
    </EmptyState>
  );
}

interface LoadedProps<Data> {
  query: { data: Data | undefined; error: unknown; refetch(): unknown };
  children(data: Data): ReactNode;
}

/** Shows a query's data, or that it is loading, or why it failed. */
export function Loaded<Data>({ query, children }: LoadedProps<Data>): ReactNode {
  if (query.data !== undefined) return children(query.data);
  return query.error ? <ErrorState error={query.error} onRetry={query.refetch} /> : <LoadingState />;
}

interface NoticeProps {
  tone?: Tone;
  /** Runs from edge to edge of its pane. */
  banner?: boolean;
  /** A small button at the right. */
  action?: ComponentProps<typeof Button>;
  children: ReactNode;
}

export function Notice({ tone = 'info', banner, action, children }: NoticeProps): ReactElement {
  const Icon = TONE_ICONS[tone];
  return (
    <div
      className="notice"
      data-tone={tone}
      data-banner={banner || undefined}
      role={tone === 'error' ? 'alert' : 'note'}
    >
      <Icon className="toned" size={15} aria-hidden />
      <div className="notice-text fill">{children}</div>
      {action && <Button size="small" {...action} />}
    </div>
  );
}
