import { randomInt } from 'node:crypto';
import { runTool } from './project.ts';

const ONE_DAY_MS = 86_400_000;

process.env.FUZZ_FACTOR ||= '20';
process.env.FUZZ_SEED ||= String(randomInt(2 ** 31));
console.log(`To repeat this run, set FUZZ_SEED=${process.env.FUZZ_SEED} and FUZZ_FACTOR=${process.env.FUZZ_FACTOR}.`);

const files = process.argv.length > 2 ? process.argv.slice(2) : ['.property.test.ts'];
process.exitCode = runTool('vitest', 'run', `--testTimeout=${ONE_DAY_MS}`, ...files) ? 0 : 1;
