import { existsSync, globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { root } from '../../scripts/project.ts';

const PAGES = globSync(['README.md', 'docs/*.md'], { cwd: root }).map((page) => join(root, page));

const linksOf = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].map(([, path, anchor]) => ({
    page,
    target: path ? join(dirname(page), path) : page,
    anchor,
  }));

const anchorsOf = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/^#+ (.+)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

it('has no link that leads nowhere', () => {
  const broken = PAGES.flatMap(linksOf).filter(
    ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

it('reaches every page from the README, and shows every picture', () => {
  const targetsOf = (pages) => pages.flatMap(linksOf).map(({ target }) => target);
  const readme = join(root, 'README.md');
  const pictures = globSync('docs/images/*', { cwd: root }).map((picture) => join(root, picture));
  expect([readme, ...targetsOf([readme])]).toEqual(expect.arrayContaining(PAGES));
  expect(targetsOf(PAGES)).toEqual(expect.arrayContaining(pictures));
});
