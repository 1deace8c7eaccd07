import { buildOrExit, runScript } from './project.ts';

buildOrExit();
process.exitCode = runScript('test/bench/bench.ts', ...process.argv.slice(2)) ? 0 : 1;
