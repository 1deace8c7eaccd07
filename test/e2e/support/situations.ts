/** The parts of the Situations view. Opening and exporting need `app`. */
export function situationsOn(page, app) {
  const list = page.getByRole('region', { name: 'List' });
  const button = (name) => page.getByRole('button', { name });
  return {
    list,
    button,
    count: list.getByRole('heading'),
    rows: list.getByRole('listbox').getByRole('option'),
    details: page.getByRole('region', { name: 'Details' }),
    map: page.getByRole('application'),
    search: page.getByRole('searchbox', { name: 'Search records' }),
    async filter(facet, choose) {
      await button(new RegExp(`^${facet}`)).click();
      await choose(page.getByRole('dialog', { name: facet }));
      await page.keyboard.press('Escape');
    },
    async openFiles(paths, item = 'Open files') {
      await button(/^Open$/).click();
      await app.choose(paths, () => page.getByRole('menuitem', { name: item }).click());
    },
    /** The bytes that an item of the Export menu saves. */
    async exported(item) {
      await page.getByRole('button', { name: 'Export', exact: true }).click();
      return app.save(() => page.getByRole('menuitem', { name: item }).first().click());
    },
  };
}
