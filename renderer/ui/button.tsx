import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactElement } from 'react';

interface ButtonProps extends ComponentProps<'button'> {
  variant?: 'default' | 'primary' | 'ghost' | 'danger';
  size?: 'small' | 'medium';
  icon?: LucideIcon;
  /** Shows a spinner and refuses clicks. */
  busy?: boolean;
}

export function Button({ variant, size, icon, busy, className = '', children, ...rest }: ButtonProps): ReactElement {
  const Icon = busy ? LoaderCircle : icon;
  return (
    <button
      type="button"
      className={`button ${className}`}
      data-variant={variant}
      data-size={size}
      {...rest}
      disabled={busy || rest.disabled}
    >
      {Icon && <Icon size={size === 'small' ? 13 : 15} className={busy ? 'spinner' : undefined} aria-hidden />}
      {children}
    </button>
  );
}

interface IconButtonProps extends Omit<ButtonProps, 'children'> {
  icon: LucideIcon;
  /** The accessible name and the tooltip. */
  label: string;
}

export function IconButton({ label, className = '', ...rest }: IconButtonProps): ReactElement {
  return <Button variant="ghost" className={`icon-button ${className}`} aria-label={label} title={label} {...rest} />;
}
