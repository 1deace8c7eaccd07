import { chromium } from '@playwright/test';
import { launchOptions } from '../../scripts/chromium.ts';
import { routeTo } from '../../shared/contract/route.ts';

/** Milliseconds, each the median of its trials. */
export interface InterfaceTimes {
  firstPaint: number;
  filter: number;
  search: number;
  pan: number;
  openXml: number;
  /** From choosing the layer in a running window. */
  chosen: number;
}

const LOADS = 3;
const SITUATIONS = {
  facet: 'Kind',
  choices: ['Roadworks', 'Accident', 'Congestion'],
  searches: ['brug', 'fryslan', 'e', '"tussen knooppunt"', 'ongeval utrecht'],
};
const DRAGS = [140, -140, 90, -180, 90];
const COUNT = '[aria-label="List"] h2';

const median = (times) => times.toSorted((a, b) => a - b)[Math.floor(times.length / 2)];

/** Runs in the page, so that the time Playwright takes to act and to look is not counted. */
function installStopwatch() {
  const afterPaint = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  window.paintedWhen = async (isDone) => {
    await new Promise((resolve) => {
      const observer = new MutationObserver((changes) => isDone(changes) && resolve(observer.disconnect()));
      observer.observe(document, { subtree: true, childList: true, characterData: true, attributes: true });
    });
    await afterPaint();
    return performance.now();
  };
  window.firstPaint = window.paintedWhen(
    () =>
      document.querySelector('[role="listbox"] [role="option"]') &&
      document.querySelector('.map :is([data-marks], [data-item-marks])'),
  );
}

/** From the event that `act` causes to the first frame in which what `selector` names has changed. */
async function response(page, event, selector, act) {
  await page.evaluate(
    ([event, selector]) => {
      const watched = document.querySelector(selector);
      window.response = new Promise((resolve) => addEventListener(event, resolve, { capture: true, once: true })).then(
        async ({ timeStamp }) =>
          (await window.paintedWhen((changes) => changes.some(({ target }) => watched.contains(target)))) - timeStamp,
      );
    },
    [event, selector],
  );
  await act();
  const time = await page.evaluate(() => window.response);
  await page.waitForTimeout(300);
  return time;
}

async function filterTimes(page, { facet, choices }) {
  const times = [];
  await page.getByRole('button', { name: facet, exact: true }).click();
  for (const name of choices) {
    const box = page.getByRole('checkbox', { name });
    times.push(await response(page, 'click', COUNT, () => box.check()));
    times.push(await response(page, 'click', COUNT, () => box.uncheck()));
  }
  await page.keyboard.press('Escape');
  return times;
}

async function searchTimes(page, { searches }) {
  const times = [];
  const field = page.getByRole('searchbox');
  for (const words of searches) times.push(await response(page, 'input', COUNT, () => field.fill(words)));
  await response(page, 'input', COUNT, () => field.fill(''));
  return times;
}

async function panTimes(page, { layer = 'records' }) {
  const times = [];
  const { x, y, width, height } = await page.getByRole('application').boundingBox();
  for (const distance of DRAGS) {
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width / 2 + distance, y + height / 2 - distance / 3, { steps: 4 });
    // A pause before letting go, or the map would glide on for a time of Leaflet's choosing.
    await page.waitForTimeout(200);
    times.push(await response(page, 'mouseup', `.leaflet-${layer}-pane`, () => page.mouse.up()));
  }
  return times;
}

async function lastFindingRoute(page) {
  const get = async (path) => (await page.request.get(new URL(path, page.url()).href)).json();
  const [{ id }] = await get('/api/messages');
  const { line, column } = (await get(`/api/messages/${id}/findings`)).reduce((a, b) =>
    (b.line - a.line || b.column - a.column) > 0 ? b : a,
  );
  return routeTo('messages', { message: id, line, column });
}

/** From the Situations view until the finding is marked in the text. */
async function openXmlTime(page) {
  return page.evaluate(
    async (route) => {
      const start = performance.now();
      location.hash = route;
      return (await window.paintedWhen(() => document.querySelector('.cm-lintRange'))) - start;
    },
    await lastFindingRoute(page),
  );
}

async function chosenTime(page, url, layer) {
  await page.goto(url);
  await page.getByRole('navigation', { name: 'Layers' }).waitFor();
  await page.waitForTimeout(1000);
  return page.evaluate(
    async (route) => {
      const start = performance.now();
      location.hash = route;
      return (await window.firstPaint) - start;
    },
    routeTo('situations', { layer }),
  );
}

/** `url` is that of a running `serve`, with its token. Every load starts with an empty browser cache. */
export async function measureInterface(url: string, view = SITUATIONS): Promise<InterfaceTimes> {
  const browser = await chromium.launch(launchOptions());
  // Closing the browser fails whatever still waits for a change that never comes.
  const deadline = setTimeout(() => browser.close(), 300_000);
  try {
    const times = { firstPaint: [], filter: [], search: [], pan: [], openXml: [], chosen: [] };
    for (let load = 0; load < LOADS; load++) {
      const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
      await page.addInitScript(installStopwatch);
      await page.goto(url + routeTo('situations', { layer: view.layer }));
      times.firstPaint.push(await page.evaluate(() => window.firstPaint));
      // As long as a person takes to look and reach for a control.
      await page.waitForTimeout(2000);
      if (load === 0) {
        times.filter = await filterTimes(page, view);
        times.search = await searchTimes(page, view);
        times.pan = await panTimes(page, view);
      }
      if (view.layer) {
        await page.goto('about:blank');
        times.chosen.push(await chosenTime(page, url, view.layer));
      } else times.openXml.push(await openXmlTime(page));
      await page.close();
    }
    const { firstPaint, filter, search, pan, openXml, chosen } = times;
    return {
      firstPaint: median(firstPaint),
      filter: median(filter),
      search: median(search),
      pan: median(pan),
      openXml: median(openXml),
      chosen: median(chosen),
    };
  } finally {
    clearTimeout(deadline);
    await browser.close();
  }
}
