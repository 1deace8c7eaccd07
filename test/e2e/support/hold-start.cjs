// Runs before the app, and holds back its window until `releaseStart()`, so that Playwright is attached by then.
// Playwright's own loader does the same, but only for the Electron in node_modules, and it switches the key ring off.
const { app } = require('electron');

process.argv.splice(process.argv.indexOf('--require'), 2);
const { promise: released, resolve } = Promise.withResolvers();
const ready = app.whenReady();
app.whenReady = () => released.then(() => ready);
globalThis.releaseStart = resolve;
