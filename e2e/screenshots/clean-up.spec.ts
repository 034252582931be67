// Makes the pictures of docs/clean-up.md.
import { openCleanup, outcome } from '../fixtures/cleanup-screen';
import { applyPlan, button } from '../fixtures/edit-screen';
import { expect, test } from '../fixtures/respin';
import { picture } from './picture';

test('clean up', async ({ respin }) => {
  const page = await respin.open(respin.sample());
  await page.setViewportSize({ width: 1280, height: 900 });
  await openCleanup(page);
  await outcome(page).getByRole('checkbox', { name: 'Keep the old history' }).check();
  await picture(page, 'clean-up');

  await page.getByRole('radio', { name: 'All files' }).click();
  await button(page, 'Files of dist/').click();
  await picture(page, 'clean-up-files', { x: 0, y: 46, width: 966, height: 410 });

  await button(page, 'Use these rules').click();
  await applyPlan(page);
  await page.getByRole('tab', { name: 'Timeline' }).click();
  await expect(page.getByText('Still holding the old history')).toBeVisible();
  await picture(page, 'clean-up-space', { x: 240, y: 90, width: 800, height: 320 });
});
