import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { fetchDownload } from './fetch-download';

/** Serves an archive that Git makes, of a program and a link to it. */
async function mirror(format: string) {
  const root = mkdtempSync(join(tmpdir(), 'download-'));
  const git = (input: string, ...args: string[]) => execFileSync('git', args, { cwd: root, input });
  const id = (input: string, ...args: string[]) =>
    git(input, ...args)
      .toString()
      .trim();
  const blob = (content: string) => id(content, 'hash-object', '-w', '--stdin');
  git('', 'init', '-q');
  const program = 'program\n'.repeat(50_000);
  const tree = id(`100755 blob ${blob(program)}\ttool\n120000 blob ${blob('tool')}\talias\n`, 'mktree');
  const bytes = git('', 'archive', `--format=${format}`, '--prefix=bin/', tree);

  const served = { bytes, requests: [] as unknown[] };
  const server = createServer((request, response) => (served.requests.push(request.url), response.end(served.bytes)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const said = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  vi.stubEnv('RESPIN_DOWNLOADS', '');
  onTestFinished(() => void (server.close(), said.mockRestore(), vi.unstubAllEnvs()));
  const archive = { url: `${address}/v1/tool.${format}`, sha256: createHash('sha256').update(bytes).digest('hex') };
  const download = { name: 'Tool', archive, folder: join(root, 'downloads', 'tool'), instead: 'it does without' };
  return { download, served, said, address, program, kept: () => readdirSync(join(root, 'downloads')) };
}

describe.skipIf(process.platform === 'win32')('a download', () => {
  test.each(['zip', 'tar.gz'])('in %s arrives once, with its links and modes', async (format) => {
    const { download, served, program, kept } = await mirror(format);
    expect([await fetchDownload(download), await fetchDownload(download)]).toEqual([true, true]);
    expect(readFileSync(join(download.folder, 'bin', 'alias'), 'utf8')).toBe(program);
    expect(statSync(join(download.folder, 'bin', 'tool')).mode & 0o100).toBe(0o100);
    expect(served.requests).toEqual([`/v1/tool.${format}`]);
    expect(kept()).toEqual(['tool']);
  });

  test('that was altered is dropped, and tried again only when asked, from a mirror if one is named', async () => {
    const { download, served, said, address, kept } = await mirror('zip');
    const whole = served.bytes;
    served.bytes = Buffer.from('Blocked by company policy');
    expect([await fetchDownload(download), await fetchDownload(download)]).toEqual([false, false]);
    expect(said.mock.lastCall?.[0]).toMatch(/wrong checksum\), so it does without/);
    expect(kept()).toEqual(['tool.failed']);

    served.bytes = whole;
    vi.stubEnv('RESPIN_DOWNLOADS', 'off');
    expect(await fetchDownload(download, true)).toBe(false);
    vi.stubEnv('RESPIN_DOWNLOADS', `${address}/mirror/`);
    expect(await fetchDownload(download, true)).toBe(true);
    expect(served.requests).toEqual(['/v1/tool.zip', '/mirror/tool.zip']);
    expect(kept()).toEqual(['tool']);
  });
});
