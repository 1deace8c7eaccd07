import type { LucideIcon } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ComponentProps, ReactElement, ReactNode } from 'react';
import { Button } from './button.tsx';

interface MenuProps {
  /** A Button or an IconButton. */
  trigger: ReactElement;
  align?: 'start' | 'end';
  children: ReactNode;
}

export function Menu({ trigger, align = 'end', children }: MenuProps): ReactElement {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{trigger}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="menu" align={align} sideOffset={4} collisionPadding={8}>
          {children}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

/** A menu behind a button that shows `label`. */
export function ButtonMenu({
  label,
  children,
  ...button
}: ComponentProps<typeof Button> & { label: string }): ReactElement {
  return <Menu trigger={<Button {...button}>{label}</Button>}>{children}</Menu>;
}

interface MenuItemProps {
  icon?: LucideIcon;
  /** A shortcut or a count, at the right. */
  hint?: string;
  danger?: boolean;
  onSelect(): void;
  children: ReactNode;
}

export function MenuItem({ icon: Icon, hint, danger, children, ...rest }: MenuItemProps): ReactElement {
  return (
    <DropdownMenu.Item className="menu-item row" data-danger={danger || undefined} {...rest}>
      {Icon && <Icon size={15} aria-hidden />}
      <span className="truncate">{children}</span>
      {hint && <span className="menu-hint muted small">{hint}</span>}
    </DropdownMenu.Item>
  );
}

export function MenuLabel({ children }: { children: ReactNode }): ReactElement {
  return <DropdownMenu.Label className="menu-label eyebrow">{children}</DropdownMenu.Label>;
}

export function MenuSeparator(): ReactElement {
  return <DropdownMenu.Separator className="menu-separator" />;
}
