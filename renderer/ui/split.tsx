import { Fragment, type ReactElement, type ReactNode } from 'react';
import { Group, Panel, Separator, useDefaultLayout } from 'react-resizable-panels';

interface Pane {
  id: string;
  /** Pixels as a number, or a share such as "40%". A pane without one takes the rest. */
  size?: number | string;
  minSize?: number;
  content: ReactNode;
}

interface SplitProps {
  /** The sizes that the user chose are remembered under this name. */
  id: string;
  /** A pane that is `false` or missing is left out. */
  panes: (Pane | false | null | undefined)[];
}

export function Split({ id, panes }: SplitProps): ReactElement {
  const shown = panes.filter((pane) => !!pane).map((pane) => ({ ...pane, id: `${id}-${pane.id}` }));
  const { defaultLayout, onLayoutChanged } = useDefaultLayout({
    id,
    panelIds: shown.map((pane) => pane.id),
    onlySaveAfterUserInteractions: true,
  });
  return (
    <Group className="fill" defaultLayout={defaultLayout} onLayoutChanged={onLayoutChanged}>
      {shown.map((pane, index) => (
        <Fragment key={pane.id}>
          {index > 0 && <Separator className="split-handle" aria-label="Resize the panes" />}
          <Panel
            id={pane.id}
            className="split-pane"
            defaultSize={pane.size}
            minSize={pane.minSize ?? 160}
            groupResizeBehavior={typeof pane.size === 'number' ? 'preserve-pixel-size' : undefined}
          >
            {pane.content}
          </Panel>
        </Fragment>
      ))}
    </Group>
  );
}
