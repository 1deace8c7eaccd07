import { setFlagsFromString } from 'node:v8';
import { type MessagePort, parentPort } from 'node:worker_threads';
import { connect } from '../../platform/threads/calls.ts';
import { createPieceChecker, type SchemaSetSource } from './piece-checker.ts';

// A message's time is spread over hundreds of functions, and each thread compiles its own. With V8's defaults that
// takes a fifth of the processor time. These hold for the process, so they are set once a message is large.
setFlagsFromString(
  '--invocation-count-for-turbofan=150000 --max-inlined-bytecode-size-cumulative=300 --heap-growing-percent=50',
);

const schemaSet: SchemaSetSource = (fingerprint) => host.call('schemaSet', fingerprint);
const host = connect<{ schemaSet: SchemaSetSource }>(parentPort as MessagePort, createPieceChecker(schemaSet));
