import AxeBuilder from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { button, planRow, summary } from '../fixtures/edit-screen';
import { expect, screenshots, test } from '../fixtures/respin';

/** No fault that axe knows, light or dark, and no control outside the window at 150% of 1440x800. */
async function expectAccessible(page: Page, name: string) {
  await screenshots(page, name);
  const faults: string[] = [];
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    // Only colours differ between the two.
    const axe = new AxeBuilder({ page }).setLegacyMode();
    const { violations } = await (colorScheme === 'dark' ? axe.withRules('color-contrast') : axe).analyze();
    faults.push(
      ...violations.flatMap(({ id, nodes }) =>
        nodes
          .slice(0, 3)
          .map((node) => `${colorScheme} ${id}: ${node.html.slice(0, 160)} ${node.any[0]?.message ?? ''}`),
      ),
    );
  }
  expect.soft(faults, name).toEqual([]);

  const clipped = () =>
    [...document.querySelectorAll(':is(.header, .footer, .pane-header, .dialog > footer) :is(button, input)')].flatMap(
      (control) => {
        const [own, bar] = [control, control.closest('.header, .footer, .pane-header, .dialog > footer')!].map((each) =>
          each.getBoundingClientRect(),
        );
        return own!.right > Math.min(bar!.right, innerWidth) + 1 || own!.bottom > innerHeight + 1
          ? control.outerHTML.slice(0, 160)
          : [];
      },
    );
  await page.setViewportSize({ width: 960, height: 533 });
  await expect.soft.poll(() => page.evaluate(clipped), { message: name, timeout: 5000 }).toEqual([]);
  await page.setViewportSize({ width: 1440, height: 800 });
}

test('every screen is accessible and fits, with long and Chinese names, reached by keyboard', async ({ respin }) => {
  test.skip(respin.host === 'electron', 'It is the same page in both hosts.');
  test.slow();
  await expectAccessible(await respin.open(), 'welcome');
  await respin.close();
  const repo = respin.sample();
  respin.git(
    repo,
    'commit',
    '--allow-empty',
    '-m',
    `修复显示屏在低温下闪烁的问题，${'and a subject that goes on '.repeat(6)}`,
  );
  respin.git(repo, 'branch', '-m', '功能/前面板-with-a-very-long-name-that-nobody-would-type-twice');
  const page = await respin.open(repo);
  const command = async (text) => {
    await page.keyboard.press('ControlOrMeta+k');
    await page.getByRole('combobox').fill(text);
    await page.keyboard.press('Enter');
    await expect(page.getByRole('dialog', { name: 'Find a command' })).toBeHidden();
  };
  const inDialog = async (title, name) => {
    await expect(page.getByRole('dialog', { name: title })).toBeVisible();
    await expectAccessible(page, name);
    await page.keyboard.press('Escape');
    await expect(page.getByRole('dialog')).toBeHidden();
  };

  await expect(page.getByRole('complementary', { name: 'What Respin found' })).toContainText(
    /\d+ generated files, .*1 fixup/,
  );
  await button(page, 'Take the tour of this sample').press('Enter');
  await planRow(page, 'adc: average eight samples').press('Alt+ArrowDown');
  await expect(page.getByRole('complementary', { name: 'Tour' })).toContainText('2 of 6');
  await expect(page.locator('.view-line').first()).toBeVisible();
  await expectAccessible(page, 'edit');
  await command('oldest conflict');
  await expect(button(page, 'Use this').first()).toBeVisible();
  await expectAccessible(page, 'conflict');
  await command('undo the last');
  await page.keyboard.press('ControlOrMeta+1');
  await button(page, 'End the tour').press('Enter');

  await planRow(page, 'Debug prints').press('e');
  await expect(page.getByRole('dialog').locator('.view-line').first()).toBeVisible();
  await inDialog('Edit files', 'files');
  await expect(planRow(page, 'Debug prints')).toBeFocused();
  await command('split');
  await inDialog('Split the commit', 'split');
  await page.keyboard.press('ControlOrMeta+k');
  await inDialog('Find a command', 'palette');
  await page.keyboard.press('?');
  await inDialog('Keyboard shortcuts', 'keys');

  await planRow(page, 'Debug prints').press('d');
  await expect(summary(page)).toContainText('Final files differ');
  for (const [screen, ready] of [
    ['Clean up', 'Use these rules'],
    ['Combine', /Splice/],
    ['Review', /Debug prints/],
  ] as const) {
    await command(`go to ${screen}`);
    await expect(page.getByRole('tabpanel', { name: screen }).getByText(ready).first()).toBeVisible();
    await expectAccessible(page, screen);
  }
  await command('review and apply');
  await expect(button(page, 'Apply')).toBeEnabled();
  await expectAccessible(page, 'apply');
  await button(page, 'Apply').press('Enter');
  await expect(page.getByRole('dialog')).toBeHidden();
  await command('timeline');
  await expect(button(page, 'Undo')).toBeVisible();
  await expectAccessible(page, 'timeline');
});
