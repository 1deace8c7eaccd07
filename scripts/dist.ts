import { PRODUCT_NAME } from '../electron/platform/product.ts';
import { buildOrExit, runTool } from './project.ts';

// The deb installs to /opt/PRODUCT NAME, and Chromium's setuid sandbox cannot start from a path with a space.
const forLinux = process.platform === 'linux' ? ['--config.productName=datex-viewer'] : [];

// Before 41.6.1, Electron takes the window's class from the product's name, and not from `desktopName`.
const otherElectron = /electronVersion[= ](\S+)/.exec(process.argv.join(' '))?.[1];
if (otherElectron && otherElectron.localeCompare('41.6.1', 'en', { numeric: true }) < 0)
  forLinux.push(`--config.linux.desktop.entry.StartupWMClass=${PRODUCT_NAME}`);

buildOrExit();
process.exitCode = runTool('electron-builder', '--publish', 'never', ...forLinux, ...process.argv.slice(2)) ? 0 : 1;
