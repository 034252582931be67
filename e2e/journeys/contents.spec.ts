import AxeBuilder from '@axe-core/playwright';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { addRule, checked, outcome } from '../fixtures/cleanup-screen';
import { applyPlan, button } from '../fixtures/edit-screen';
import { expect, test } from '../fixtures/respin';
import { screenshots } from '../fixtures/screenshots';
import { TestRepo } from '../repos/test-repo';

test('a password is taken out, and the customer gets the library', async ({ respin }) => {
  const repo = new TestRepo(respin.sample());
  const config = '#define WIFI_PASSWORD "Tr0ub4dor"\n';
  repo.commit('Add the radio', {
    'radio/config.h': config,
    'radio/radio.c': 'int  radio ;\n',
    'radio/fw.bin': '\0Tr0ub4dor',
  });
  repo.commit('Add a capture', {
    'capture.csv': '1,2\n'.repeat(400_000),
    'radio/vendor.c': '// Licensed to Acme only\n',
  });
  const page = await respin.open(repo.path);
  await page.getByRole('tab', { name: 'Clean up' }).click();
  await outcome(page).getByRole('button', { name: 'Look' }).click();
  const secrets = page.getByRole('list', { name: 'Secrets' });
  await expect(secrets).toContainText('radio/config.h:1');
  await expect(page.getByText('Tr0ub4dor')).toHaveCount(0);
  await button(page, 'Show WIFI_PASSWORD').click();
  await expect(secrets).toContainText('Tr0ub4dor');
  await secrets.getByRole('checkbox').click();
  await expect(outcome(page)).toContainText('radio/fw.bin');
  expect((await new AxeBuilder({ page }).include('.cleanup').setLegacyMode().analyze()).violations).toEqual([]);
  await screenshots(page, 'secrets');
  await button(page, 'Remove 1 file too').click();

  let dialog = await addRule(page, 'Remove files by content');
  await dialog.getByRole('textbox').fill('Licensed to Acme');
  await button(page, 'Remove 1 file').click();
  dialog = await addRule(page, 'Remove large files');
  await expect(dialog).toContainText('capture.csv');
  await screenshots(page, 'large');
  await button(page, 'Add rule').click();
  dialog = await addRule(page, 'Replace text');
  await dialog.getByRole('textbox').fill('regex:(');
  await expect(dialog).toContainText('Line 1');
  await dialog.getByRole('textbox').fill('radio ;==>modem ;');
  await expect(dialog).toContainText('Found in 1 file');
  await dialog.getByRole('checkbox', { name: 'Keep the real text' }).uncheck();
  await screenshots(page, 'replace');
  await button(page, 'Add rule').click();
  dialog = await addRule(page, 'Format all history');
  await dialog.getByRole('textbox').first().fill('radio.c');
  await screenshots(page, 'format');
  await button(page, 'Run it and add rule').click();
  await checked(page);

  const library = new TestRepo(join(dirname(repo.path), 'radio'));
  await button(page, 'Write a new repository…').click();
  await dialog.getByRole('radio', { name: 'One folder' }).click();
  await dialog.getByLabel('Folder to extract').fill('radio');
  await dialog.getByLabel('New or empty folder').fill(library.path);
  await expect(dialog).toContainText('1 commit, with master');
  await screenshots(page, 'extract');
  await button(page, 'Write it').click();
  await expect(page.getByText('New repository written', { exact: true })).toBeVisible();
  expect(library.git('ls-files')).toBe('.gitattributes\nconfig.h\nradio.c');
  expect([library.read('config.h'), library.read('radio.c')]).toEqual([
    config.replace('Tr0ub4dor', '***REMOVED***'),
    'int modem;\n',
  ]);

  await page.getByRole('radio', { name: 'Findings' }).click();
  await screenshots(page, 'own-rules');
  await button(page, 'Use these rules').click();
  await applyPlan(page);
  expect(repo.git('log', '-p', '--text', '--branches', '--tags')).not.toMatch(/Tr0ub4dor|Acme|capture\.csv/);
  expect(readFileSync(join(repo.path, 'radio/config.h'), 'utf8')).toBe(config);
});
