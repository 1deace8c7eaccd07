import { publication, situation } from '../support/feeds.ts';
import { expect } from './support/app.ts';
import { situationsOn } from './support/situations.ts';
import { test } from './support/supplier.ts';

const fresh = (ids) =>
  publication(
    [...ids].map((id) => situation(id)),
    { time: new Date().toISOString() },
  );

test('a feed freezes, empties and recovers, and the window says each', async ({ app, page, supplier }) => {
  await supplier.add(fresh('ABCDEF'), 'Roads', { doubtAfter: { stillMinutes: 0.05 } });
  await app.open();
  const { list, rows, button } = situationsOn(page);
  const status = page.getByRole('status', { name: 'State of the suppliers' });
  const timeline = page.getByRole('region', { name: 'Timeline' });
  const notice = page.getByRole('note').filter({ hasText: 'in doubt' });

  await expect(async () => {
    await supplier.send(fresh('ABCDEF'));
    await expect(status).toContainText('Roads is in doubt', { timeout: 500 });
  }).toPass();
  await expect(notice).toContainText('stood still');
  await expect(rows.first()).toContainText('Stale?');
  await expect(timeline).toContainText('Live, in doubt');
  await expect(button('1 alert')).toBeVisible();

  await supplier.send(fresh(''));
  await expect(list).toContainText('All its 6 records vanished at once');
  await expect(list).not.toContainText('filter');
  await expect(notice).toContainText('vanished');
  await expect(button('2 alerts')).toBeVisible();

  await supplier.send(fresh('ABCDEF'));
  await expect(status).toContainText('working');
  await expect(notice).toBeHidden();
  await expect(page.getByRole('region', { name: 'Notifications' })).toContainText('Roads is working again');
  await expect(timeline.locator('.timeline-doubt')).toHaveCount(2);
});
