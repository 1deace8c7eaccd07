/** What the menu, the tray, a notification or the system asks of the page. */
export type DesktopCommand =
  /** `hash` is a route of the interface, such as `#/suppliers`. */
  | { name: 'navigate'; hash: string }
  /** Files or folders chosen in the File menu or with "Open with". The page treats them like a drop. */
  | { name: 'open-paths'; paths: string[] }
  | { name: 'undo' | 'redo' };

/** What the page asks of the main process. A cancelled dialog gives nothing, and is no error. */
export interface DesktopCalls {
  /** Feed files. */
  chooseFiles(): Promise<string[]>;
  chooseFolder(title: string): Promise<string | undefined>;
  /** Streams an API answer to a file that the user picks; with `json` the request is a POST. Gives the error, if any. */
  saveDownload(path: string, json?: string): Promise<string | undefined>;
  saveText(name: string, text: string): Promise<string | undefined>;
  showInFolder(what: 'data' | 'log'): Promise<void>;
}

/** Only what a page cannot do by itself. Everything else goes through the API. */
export interface DesktopBridge extends DesktopCalls {
  /** Where a dropped file lies, so that a large one need not pass through memory. Empty where it has no path. */
  pathOf(file: File): string;
  /** Commands given before anyone listened are delivered first. Returns the function that stops listening. */
  onCommand(listener: (command: DesktopCommand) => void): () => void;
}

export const BRIDGE_GLOBAL = 'datexDesktop';

export const CHANNELS = { call: 'desktop:call', command: 'desktop:command' } as const;
