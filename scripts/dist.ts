import { buildOrExit, runTool } from './project.ts';

// The deb installs to /opt/PRODUCT NAME, and Chromium's setuid sandbox cannot start from a path with a space.
const forLinux = process.platform === 'linux' ? ['--config.productName=datex-viewer'] : [];

buildOrExit();
process.exitCode = runTool('electron-builder', '--publish', 'never', ...forLinux, ...process.argv.slice(2)) ? 0 : 1;
