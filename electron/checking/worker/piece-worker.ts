import { type MessagePort, parentPort } from 'node:worker_threads';
import { connect } from '../../platform/threads/calls.ts';
import { tuneForLargeMessages } from '../../platform/threads/tuning.ts';
import { createPieceChecker, type SchemaSetSource } from './piece-checker.ts';

tuneForLargeMessages();

const schemaSet: SchemaSetSource = (fingerprint) => host.call('schemaSet', fingerprint);
const host = connect<{ schemaSet: SchemaSetSource }>(parentPort as MessagePort, createPieceChecker(schemaSet));
