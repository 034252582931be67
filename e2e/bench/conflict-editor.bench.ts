// How the conflict editor copes with a large file, beside itself on a small one in the same run.
import type { Page } from '@playwright/test';
import { test, type Respin } from '../fixtures/respin';
import { TestRepo } from '../repos/test-repo';
import { quantile, runs } from './measure';

function stoppedMerge(length: number, conflicts: number): TestRepo {
  const spacing = length / conflicts;
  const value = (n: number, side: string, merged: number) =>
    n % spacing === 10 || n % spacing === merged ? side : 'DEFAULT';
  const file = (side: string, merged: number) =>
    Array.from(
      { length },
      (_, n) => `    configure(REGISTER_${n}, ${value(n, side, merged)}); /* step ${n} */\r\n`,
    ).join('');
  const repo = TestRepo.init();
  repo.commit('base', { 'main.c': file('DEFAULT', 0) });
  repo.git('checkout', '-q', '-b', 'topic');
  repo.commit('applied', { 'main.c': file('FAST', 50) });
  repo.git('checkout', '-q', 'main');
  repo.commit('placed', { 'main.c': file('SLOW', 90) });
  repo.tries(['merge', 'topic']);
  return repo;
}

/** From the click to the frame after the one that has the result's lines. */
const timeOpening = (page: Page) =>
  page.getByRole('button', { name: 'Resolve conflicts…' }).evaluate(async (button: HTMLElement) => {
    const start = performance.now();
    button.click();
    while (!document.querySelector('[data-pane=result] .view-line')) await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
    return performance.now() - start;
  });

/** For each key, from its event to the end of the frame that shows it. */
async function timeTyping(page: Page): Promise<number[]> {
  await page.locator('[data-pane=result] .view-line', { hasText: 'REGISTER_10,' }).click();
  const times = await page.evaluateHandle(() => {
    const found: number[] = [];
    const time = ({ timeStamp }: Event) =>
      requestAnimationFrame(() => setTimeout(() => found.push(performance.now() - timeStamp)));
    addEventListener('keydown', time, true);
    return found;
  });
  await page.keyboard.type('value = read(3);\nwrite(value);\n', { delay: 120 });
  return times.jsonValue();
}

async function measure(respin: Respin, length: number, conflicts: number) {
  const [opening, keys]: [number[], number[]] = [[], []];
  for (let run = 0; run < runs; run++) {
    const repo = stoppedMerge(length, conflicts);
    const page = await respin.open(repo.path);
    // About the time that it takes to read the banner, which Respin uses to prepare the first file.
    await page.waitForTimeout(2000);
    opening.push(await timeOpening(page));
    await page.getByText(`${conflicts} to decide`).waitFor();
    keys.push(...(await timeTyping(page)));
    await respin.close();
  }
  return { open: quantile(opening, 0.5), key: quantile(keys, 0.5), 'key, 95th percentile': quantile(keys, 0.95) };
}

test('20,000 lines with 50 conflicts', async ({ respin }) => {
  const [small, large] = [await measure(respin, 200, 1), await measure(respin, 20_000, 50)];
  const rows = (['open', 'key', 'key, 95th percentile'] as const).map((name) => [
    name,
    {
      '200 lines, ms': Math.round(small[name]),
      '20,000 lines, ms': Math.round(large[name]),
      ratio: +(large[name] / small[name]).toFixed(1),
    },
  ]);
  console.table(Object.fromEntries(rows));
});
