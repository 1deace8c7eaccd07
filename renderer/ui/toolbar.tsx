import type { ReactElement, ReactNode } from 'react';

/** The bar at the top of a view or a pane. A `<span className="spacer" />` pushes the rest to the right. */
export function Toolbar({ className = '', children }: { className?: string; children: ReactNode }): ReactElement {
  return <div className={`toolbar row ${className}`}>{children}</div>;
}
