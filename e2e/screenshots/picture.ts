import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { packageRoot } from '../../app/system/package-root';

type Clip = { x: number; y: number; width: number; height: number };

/** Writes docs/images/NAME.png, with the pointer where it is. */
export async function pictureAsItIs(page: Page, name: string, clip?: Clip): Promise<void> {
  await page.screenshot({ path: join(packageRoot(), 'docs', 'images', `${name}.png`), animations: 'disabled', clip });
}

/** The same with nothing hovered or focused. */
export async function picture(page: Page, name: string, clip?: Clip): Promise<void> {
  await page.mouse.move(0, 0);
  await page.evaluate(() => document.activeElement instanceof HTMLElement && document.activeElement.blur());
  await pictureAsItIs(page, name, clip);
}
