import { X } from 'lucide-react';
import { Dialog as Radix } from 'radix-ui';
import { type ComponentProps, type ReactElement, type ReactNode, useState } from 'react';
import { Button, IconButton } from './button.tsx';
import { Form } from './form.tsx';

interface DialogProps {
  title: string;
  description?: string;
  size?: 'small' | 'medium' | 'large' | 'full';
  /** The main button, which gets a Cancel beside it. For other buttons use `footer`. */
  action?: ComponentProps<typeof Button>;
  footer?: ReactNode;
  /** Makes the dialog a form, which Enter or a `type="submit"` button submits. A click outside then loses nothing. */
  onSubmit?(): void;
  onClose(): void;
  children?: ReactNode;
}

/** Open for as long as it is rendered. */
export function Dialog(props: DialogProps): ReactElement {
  const { title, description, size, action, footer, onSubmit, onClose, children } = props;
  // Radix gives the focus back only to a trigger of its own.
  const [opener] = useState(document.activeElement as HTMLElement | null);
  const content = (
    <>
      <div className="dialog-body stack">{children}</div>
      {(footer || action) && (
        <div className="dialog-footer row">
          {footer}
          {action && <Button onClick={onClose}>Cancel</Button>}
          {action && <Button type="submit" variant="primary" {...action} />}
        </div>
      )}
    </>
  );
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="dialog-scrim" />
        <Radix.Content
          className="dialog"
          data-size={size}
          {...(description ? {} : { 'aria-describedby': undefined })}
          onInteractOutside={(event) => onSubmit && event.preventDefault()}
          onCloseAutoFocus={() => opener?.focus()}
        >
          <div className="dialog-header">
            <Radix.Title>{title}</Radix.Title>
            {description && <Radix.Description className="muted">{description}</Radix.Description>}
          </div>
          {onSubmit ? <Form onSubmit={onSubmit}>{content}</Form> : content}
          <IconButton className="dialog-close" icon={X} label="Close" onClick={onClose} />
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
