import { FileUp } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import { EmptyState } from '../ui/states.tsx';
import { openDropped } from '../widgets/open-files.ts';

/** A drag of files that no other drop target has handled. */
const isUnhandledFileDrag = (event: DragEvent): boolean =>
  !event.defaultPrevented &&
  !(event.target instanceof HTMLInputElement && event.target.type === 'file') &&
  !!event.dataTransfer?.types.includes('Files');

/** Makes the whole window take dropped files and folders. */
export function DropTarget(): ReactElement | null {
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    function onDrag(event: DragEvent): void {
      const wanted = isUnhandledFileDrag(event);
      setHovering(wanted && event.type === 'dragover');
      if (!wanted) return;
      event.preventDefault();
      if (event.type === 'drop' && event.dataTransfer) openDropped(event.dataTransfer);
    }
    addEventListener('dragover', onDrag, listening);
    addEventListener('drop', onDrag, listening);
    addEventListener('dragleave', (event) => event.relatedTarget || setHovering(false), listening);
    return () => listening.abort();
  }, []);
  if (!hovering) return null;
  return (
    <div className="drop-target">
      <EmptyState icon={FileUp} tone="info" title="Drop to open">
        Files, folders and archives open as a recording, apart from the live picture.
      </EmptyState>
    </div>
  );
}
