// The window, timed from inside the page.
import type { Page } from '@playwright/test';
import { button, dragOver, planRows, release, summary } from '../fixtures/edit-screen';
import { expect, test } from '../fixtures/respin';
import { tempFolder, TestRepo } from '../repos/test-repo';
import { median, report, runs, spread } from './measure';
import { longHistory, series } from './repositories';

const settled = (page: Page) => expect(summary(page)).toHaveAttribute('aria-busy', 'false');

/** Drags a row one place down, and times from letting go to the frame with the new preview. It lets go at once, before the drag's own try has answered. */
async function timeDrop(page: Page, row: number): Promise<number> {
  const timing = await summary(page).evaluateHandle((status) => ({
    done: new Promise<number>((resolve) => {
      let start = 0;
      addEventListener('pointerup', (event) => (start = event.timeStamp), { capture: true, once: true });
      const observer = new MutationObserver(() => {
        if (!start || status.getAttribute('aria-busy') !== 'false') return;
        observer.disconnect();
        requestAnimationFrame(() => resolve(performance.now() - start));
      });
      observer.observe(status, { attributeFilter: ['aria-busy'] });
    }),
  }));
  const at = (position: number) => page.locator(`[data-plan-rows] > [aria-posinset="${position}"]`);
  await dragOver(page, at(row), at(row + 1), 'below');
  await release(page);
  return timing.evaluate(({ done }) => done);
}

/** The longest main-thread task during some work; 0 if none took over 50 ms. */
async function longestTask(page: Page, work: () => Promise<void>): Promise<number> {
  const tasks = await page.evaluateHandle(() => {
    const found: number[] = [];
    new PerformanceObserver((list) => found.push(...list.getEntries().map(({ duration }) => duration))).observe({
      type: 'longtask',
    });
    return found;
  });
  await work();
  await page.waitForTimeout(300);
  return Math.round(Math.max(0, ...(await tasks.jsonValue())));
}

/** Describes the longest task of each run. */
function longTasks(longest: number[]): string {
  const over = longest.filter(Boolean);
  return `a task over 50 ms in ${over.length} of ${longest.length} runs${over.length ? `: ${over.join(', ')} ms` : ''}`;
}

test('drop to preview, 50 commits', async ({ respin }) => {
  for (const [work, repo] of [
    ['different files', longHistory(550, 500, 50)],
    ['content merges', series(50, 2000)],
  ] as const) {
    const page = await respin.open(repo.path);
    await planRows(page).first().click();
    await page.waitForTimeout(3000);
    await page.locator('.plan-scroller').evaluate((list) => list.scrollTo(0, 52 * 32 - list.clientHeight));
    const times: number[] = [];
    for (let run = 0; run < 3 * runs; run++) {
      await page.waitForTimeout(500);
      times.push(await timeDrop(page, 39 + (run % 9)));
    }
    report(`Drop to updated preview, ${work}`, { time: spread(times) });
    await respin.close();
  }
});

test('scrolling a graph of 100,000 commits', async ({ respin }) => {
  const page = await respin.open(longHistory(100_000, 70, 0).path);
  await page.waitForFunction(() => (document.querySelector('[data-plan-rows]')?.clientHeight ?? 0) > 3e6);
  await planRows(page).first().hover();
  const scrolling = await longestTask(page, async () => {
    for (const distance of [...Array(40).fill(400), ...Array(10).fill(300_000)]) {
      await page.mouse.wheel(0, distance);
      await page.waitForTimeout(50);
    }
  });
  report('100,000 commits', { scrolling: longTasks([scrolling]) });
});

test('dragging in a plan of 5,000 rows', async ({ respin }) => {
  const original = longHistory(5001, 5001, 5000);
  const [dragging, dropping]: [number[], number[]] = [[], []];
  // A window of its own each time, since the first drag is the slowest.
  for (let run = 0; run < runs; run++) {
    const page = await respin.open(original.copy().path);
    await expect(summary(page)).toContainText('5,000 commits');
    await planRows(page).first().click();
    await page.waitForTimeout(4000);
    const drag = async (): Promise<void> => {
      await dragOver(page, planRows(page).first(), planRows(page).nth(1));
      for (let y = 150; y < 600; y += 15) {
        await page.mouse.move(650, y);
        await page.waitForTimeout(40);
      }
      const { y } = (await page.locator('[data-plan-rows]').boundingBox())!;
      await page.mouse.move(650, y + 15 * 32);
      // Not by its text: Playwright would read the whole page, in a long task of its own.
      await page.waitForFunction(() => document.querySelector('.verdict')?.textContent === 'applies cleanly here');
    };
    dragging.push(await longestTask(page, drag));
    // Not with `expect`, which describes the whole page at each try, in a long task of its own.
    const status = await summary(page).elementHandle();
    const drop = async (): Promise<void> => {
      await release(page);
      await page.waitForFunction((element) => element?.getAttribute('aria-busy') === 'false', status);
    };
    dropping.push(await longestTask(page, drop));
    await respin.close();
  }
  report('5,000 rows', { dragging: longTasks(dragging), dropping: longTasks(dropping) });
});

test('clean-up of a real history', async ({ respin }) => {
  const source = process.env.RESPIN_BENCH_REPOSITORY;
  test.skip(!source, 'Name a repository: npm run bench -- PATH');
  const repo = new TestRepo(tempFolder());
  repo.git('clone', '-q', '--no-tags', '--single-branch', '--no-local', source!, '.');
  const [findings, ticks, firsts, seconds]: [number[], number[], number[], number[]] = [[], [], [], []];
  for (let run = 0; run < runs; run++) {
    const page = await respin.open(repo.path);
    await settled(page);
    await page.waitForTimeout(2000);
    const timing = await page.evaluateHandle(() => ({
      done: (async () => {
        const { timeStamp } = await new Promise<Event>((resolve) => addEventListener('pointerdown', resolve, true));
        while (!document.querySelector('[role=tabpanel]:not([hidden]) input[type=checkbox]'))
          await new Promise(requestAnimationFrame);
        return performance.now() - timeStamp;
      })(),
    }));
    await page.getByRole('tab', { name: 'Clean up' }).click();
    findings.push(await timing.evaluate(({ done }) => done));
    const untilChecked = (): Promise<number> =>
      page.evaluate(async () => {
        const begun = performance.now();
        const totals = (): string => document.querySelector('[role=tabpanel]:not([hidden])')?.textContent ?? '';
        while (!totals().includes('Checked in all')) await new Promise((resolve) => setTimeout(resolve, 30));
        return performance.now() - begun;
      });
    firsts.push(await untilChecked());
    await expect(button(page, 'Use these rules')).toBeVisible();
    ticks.push(
      await page.evaluate(async () => {
        const totals = (): string => document.querySelector('[aria-label="What this does"]')?.textContent ?? '';
        const [before, begun] = [totals(), performance.now()];
        document.querySelector<HTMLElement>('[role=tabpanel]:not([hidden]) input[type=checkbox]:checked')?.click();
        while (totals() === before) await new Promise(requestAnimationFrame);
        return performance.now() - begun;
      }),
    );
    seconds.push(ticks.at(-1)! + (await untilChecked()));
    await respin.close();
  }
  report('Clean up', {
    'first findings': spread(findings),
    'from there to the checked preview': spread(firsts),
    'a tick, to new totals': spread(ticks),
    'a tick, to the checked preview': spread(seconds),
  });
});

test('searching a real history', async ({ respin }) => {
  const source = process.env.RESPIN_BENCH_REPOSITORY;
  test.skip(!source, 'Name a repository: npm run bench -- PATH');
  const repo = new TestRepo(tempFolder());
  repo.git('clone', '-q', '--no-tags', '--single-branch', '--no-local', source!, '.');
  const page = await respin.open(repo.path);
  await settled(page);
  const field = page.getByRole('searchbox', { name: 'Search the history' });
  const author = repo.git('log', '-1', '--format=%an', 'HEAD~100').split(' ')[0];
  for (const [question, ...options] of [
    ['changed:HEARTBEAT_HZ', '-SHEARTBEAT_HZ'],
    ['matches:ROLLK[PD]', '-GROLLK[PD]'],
    [`author:${author}`, '-i', `--author=${author}`],
    ['file:navigate.c', '--full-history', '--', '*navigate.c*'],
  ]) {
    const [own, git]: [number[], number[]] = [[], []];
    for (let run = 0; run < runs; run++) {
      // The window still has the answer to the last question.
      await field.fill('author:nobody-at-all');
      await expect(page.getByText('No commit matches')).toBeVisible();
      await field.press('Escape');
      await page.waitForTimeout(500);
      const timing = await page.evaluateHandle(() => ({
        done: (async () => {
          const { timeStamp } = await new Promise<Event>((resolve) => addEventListener('keydown', resolve, true));
          while (!/\d commit/.test(document.querySelector('.list-note')?.textContent ?? ''))
            await new Promise(requestAnimationFrame);
          return performance.now() - timeStamp;
        })(),
      }));
      await field.fill(question!);
      await field.press('Enter');
      own.push(await timing.evaluate(({ done }) => done));
      await expect(page.getByText('Searching')).toBeHidden({ timeout: 60_000 });
      await field.press('Escape');
      const start = performance.now();
      repo.git('log', '--format=%H', ...options);
      git.push(performance.now() - start);
    }
    report(question!, {
      'first results': spread(own),
      'git log': spread(git),
      ratio: `${(median(own) / median(git)).toFixed(1)}x`,
    });
  }
});
