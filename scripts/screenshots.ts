// Takes the manual's pictures from the demo. It asks for no map tile, so the map shows the bundled outlines.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { chromium, type Page } from '@playwright/test';
import { routeTo } from '../shared/route.ts';
import { launchOptions } from './chromium.ts';
import { offlineArguments, startViewer } from './offline-viewer.ts';
import { buildOrExit, root } from './project.ts';

const folder = resolve(process.argv[2] ?? join(root, 'docs', 'images'));

buildOrExit();
