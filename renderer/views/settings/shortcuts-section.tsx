import type { ReactElement } from 'react';
import { MENU_KEYS } from '../../../shared/contract/menu-keys.ts';
import { desktop } from '../../platform/desktop/bridge.ts';
import { SHORTCUTS } from '../../platform/shortcuts.ts';

const COMMAND_KEY = navigator.userAgent.includes('Macintosh') ? '⌘' : 'Ctrl';

const MENU_SHORTCUTS = Object.values(MENU_KEYS).map(({ accelerator, action }) => ({
  group: 'Menu',
  keys: [accelerator.replace('CmdOrCtrl', COMMAND_KEY)],
  action,
}));

export function ShortcutsSection(): ReactElement {
  const groups = Map.groupBy([...SHORTCUTS, ...(desktop ? MENU_SHORTCUTS : [])], ({ group }) => group);
  return (
    <div className="shortcuts">
      {[...groups].map(([group, shortcuts]) => (
        <table key={group} className="table">
          <caption className="eyebrow">{group}</caption>
          <tbody>
            {shortcuts.map(({ keys, action }) => (
              <tr key={action}>
                <td>{action}</td>
                <td className="numeric">
                  {keys.map((key) => (
                    <kbd key={key}>{key}</kbd>
                  ))}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      ))}
    </div>
  );
}
