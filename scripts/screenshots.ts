import { buildOrExit, runScript } from './project.ts';

buildOrExit();
process.exitCode = runScript('test/pictures/pictures.ts', ...process.argv.slice(2)) ? 0 : 1;
