import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { createCell, useCell } from '../platform/cell.ts';
import { TONE_ICONS, type Tone } from './badge.tsx';
import { Button, IconButton } from './button.tsx';
import { errorText } from './format.ts';

interface ToastOptions {
  tone?: Tone;
  /** A quieter second line. */
  detail?: string;
  action?: { label: string; run(): void };
}

interface Toast extends ToastOptions {
  text: string;
}

const MAX_SHOWN = 4;
const SHOWN_MS = 6000;
const toasts = createCell<Toast[]>([]);

const dismiss = (gone: Toast): void => toasts.set(toasts.get().filter((shown) => shown !== gone));

/** An error stays until it is dismissed; the rest leave by themselves. */
export function toast(text: string, options: ToastOptions = {}): void {
  const added = { text, ...options };
  toasts.set([...toasts.get().filter((shown) => shown.text !== text), added].slice(-MAX_SHOWN));
  if (options.tone !== 'error') setTimeout(() => dismiss(added), SHOWN_MS);
}

export function toastError(error: unknown): void {
  toast(errorText(error), { tone: 'error' });
}

export function ToastHost(): ReactElement {
  return (
    <section className="toasts stack" aria-label="Notifications" aria-live="polite">
      {useCell(toasts).map((shown) => {
        const { text, detail, tone = 'ok', action } = shown;
        const Icon = TONE_ICONS[tone];
        return (
          <div key={text} className="toast" data-tone={tone}>
            <Icon className="toast-icon toned" size={16} aria-hidden />
            <p>
              {detail ? (
                <>
                  <strong>{text}</strong>
                  <span className="field-hint">{detail}</span>
                </>
              ) : (
                text
              )}
            </p>
            {action && (
              <Button
                size="small"
                onClick={() => {
                  dismiss(shown);
                  action.run();
                }}
              >
                {action.label}
              </Button>
            )}
            <IconButton size="small" icon={X} label="Dismiss" onClick={() => dismiss(shown)} />
          </div>
        );
      })}
    </section>
  );
}
