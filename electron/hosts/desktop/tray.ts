import { Menu, Tray } from 'electron';
import { PRODUCT_NAME } from '../../platform/product.ts';
import { resourcePath } from '../../platform/resources.ts';

/** Returns the function that shows or removes the icon. */
export function createTray(show: () => void, pollAll: () => void): (wanted: boolean) => void {
  let tray: Tray | undefined;

  function addIcon(): Tray {
    const icon = new Tray(resourcePath('icons', 'tray.png'));
    icon.setToolTip(PRODUCT_NAME);
    icon.setContextMenu(
      Menu.buildFromTemplate([
        { label: `Open ${PRODUCT_NAME}`, click: show },
        { label: 'Poll All Suppliers', click: pollAll },
        { type: 'separator' },
        { role: 'quit' },
      ]),
    );
    icon.on('click', show);
    return icon;
  }

  return (wanted) => {
    if (!wanted) tray?.destroy();
    tray = wanted ? (tray ?? addIcon()) : undefined;
  };
}
