import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type BrowserWindow, type Rectangle, screen } from 'electron';
import { z } from 'zod';
import { readJsonFile } from '../../platform/files/json-file.ts';
import type { Log } from '../../platform/log.ts';

const SAVE_AFTER_MS = 500;

const sizeSchema = z.object({
  x: z.int32(),
  y: z.int32(),
  width: z.int32().positive(),
  height: z.int32().positive(),
  isMaximized: z.boolean(),
});

const fileIn = (dataDir: string): string => join(dataDir, 'window.json');

/** Moved and shrunk to lie on a screen, since the one that it was on may be gone. */
function onScreen(bounds: Rectangle): Rectangle {
  const area = screen.getDisplayMatching(bounds).workArea;
  const width = Math.min(bounds.width, area.width);
  const height = Math.min(bounds.height, area.height);
  const x = Math.max(area.x, Math.min(bounds.x, area.x + area.width - width));
  const y = Math.max(area.y, Math.min(bounds.y, area.y + area.height - height));
  return { x, y, width, height };
}

export function readWindowSize(dataDir: string, log: Log): { bounds?: Rectangle; isMaximized?: boolean } {
  try {
    const size = readJsonFile(fileIn(dataDir), sizeSchema);
    return size ? { bounds: onScreen(size), isMaximized: size.isMaximized } : {};
  } catch (error) {
    log.error('The window opens at its default size.', error);
    return {};
  }
}

export function keepWindowSize(window: BrowserWindow, dataDir: string, log: Log): void {
  let timer: NodeJS.Timeout | undefined;

  // Synchronous, because the process may end right after the window has closed.
  function save(): void {
    clearTimeout(timer);
    if (window.isDestroyed()) return;
    const size = { ...window.getNormalBounds(), isMaximized: window.isMaximized() };
    try {
      writeFileSync(fileIn(dataDir), JSON.stringify(size));
    } catch (error) {
      log.error("The window's size could not be saved.", error);
    }
  }

  function saveSoon(): void {
    clearTimeout(timer);
    timer = setTimeout(save, SAVE_AFTER_MS);
  }

  window.on('resize', saveSoon).on('move', saveSoon).on('close', save);
}
