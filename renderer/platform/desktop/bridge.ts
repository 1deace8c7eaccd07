import { BRIDGE_GLOBAL, type DesktopBridge } from '../../../shared/contract/desktop-bridge.ts';

/** Undefined in the browser host. */
export const desktop: DesktopBridge | undefined = Reflect.get(window, BRIDGE_GLOBAL);
