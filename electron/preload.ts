import { contextBridge, ipcRenderer, webUtils } from 'electron';
import {
  BRIDGE_GLOBAL,
  CHANNELS,
  type DesktopBridge,
  type DesktopCalls,
  type DesktopCommand,
} from '../shared/contract/desktop-bridge.ts';

const waiting: DesktopCommand[] = [];
let listener: ((command: DesktopCommand) => void) | undefined;

function deliver(): void {
  if (listener) for (const command of waiting.splice(0)) listener(command);
}

ipcRenderer.on(CHANNELS.command, (_event, command: DesktopCommand) => {
  waiting.push(command);
  deliver();
});

const call =
  (name: keyof DesktopCalls) =>
  (...parameters: unknown[]): ReturnType<typeof ipcRenderer.invoke> =>
    ipcRenderer.invoke(CHANNELS.call, name, ...parameters);

const bridge: DesktopBridge = {
  chooseFiles: call('chooseFiles'),
  chooseFolder: call('chooseFolder'),
  saveDownload: call('saveDownload'),
  saveText: call('saveText'),
  showInFolder: call('showInFolder'),
  pathOf: (file) => webUtils.getPathForFile(file),
  onCommand(given) {
    listener = given;
    deliver();
    return () => {
      if (listener === given) listener = undefined;
    };
  },
};

contextBridge.exposeInMainWorld(BRIDGE_GLOBAL, bridge);
