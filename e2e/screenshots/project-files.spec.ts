// Makes the picture of docs/project-files.md.
import { button } from '../fixtures/edit-screen';
import { test } from '../fixtures/respin';
import { mplab } from '../repos/project-files';
import { TestRepo } from '../repos/test-repo';
import { picture } from './picture';

test('project conflict', async ({ respin }) => {
  const repo = TestRepo.init();
  repo.commit('Start', mplab());
  repo.git('checkout', '-qb', 'watchdog');
  repo.commit(
    'Add a watchdog',
    mplab({ files: ['main.c', 'wdt.c'], macros: [], includes: ['inc', '../common'], level: '1', own: '3' }),
  );
  repo.git('checkout', '-q', 'main');
  repo.commit(
    'Read the temperature',
    mplab({ files: ['main.c', 'temperature.c'], macros: ['NDEBUG', 'USE_LM75'], level: '3', own: '5' }),
  );
  repo.tries(['merge', 'watchdog']);
  const page = await respin.open(repo.path);
  await page.setViewportSize({ width: 1200, height: 480 });
  await button(page, 'Resolve conflicts…').click();
  await page.getByRole('table', { name: 'Settings' }).waitFor();
  await picture(page, 'project-conflict');
});
