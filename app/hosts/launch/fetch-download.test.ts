import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { type AddressInfo, connect, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { tempFolder } from '../../../e2e/repos/test-repo';
import { windowsProxy } from './company-network';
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
  for (const name of Object.keys(process.env)) if (/proxy$/i.test(name)) vi.stubEnv(name, undefined);
  onTestFinished(() => void (server.close(), said.mockRestore(), vi.unstubAllEnvs()));
  const archive = { url: `${address}/v1/tool.${format}`, sha256: createHash('sha256').update(bytes).digest('hex') };
  const download = { name: 'Tool', archive, folder: join(root, 'downloads', 'tool'), instead: 'it does without' };
  return { download, served, said, address, program, kept: () => readdirSync(join(root, 'downloads')) };
}

async function listening(server: Server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return (server.address() as AddressInfo).port;
}

/** A private authority, and its certificate for loopback. */
function certify() {
  const cwd = tempFolder();
  const make = (name: string, more = '') => {
    const args = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -keyout ${name}.key`;
    execFileSync('openssl', `${args} -out ${name}.pem${more}`.split(' '), { cwd, stdio: 'pipe' });
  };
  make('authority');
  make('server', ' -CA authority.pem -CAkey authority.key -addext subjectAltName=IP:127.0.0.1');
  const [key, cert] = ['server.key', 'server.pem'].map((name) => readFileSync(join(cwd, name)));
  return { authority: join(cwd, 'authority.pem'), key, cert };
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

  test.each([String, (folder) => String(pathToFileURL(folder))])(
    'comes from a mirror that is a folder',
    async (spell) => {
      const { download, served } = await mirror('zip');
      const folder = tempFolder();
      vi.stubEnv('RESPIN_DOWNLOADS', spell(folder));
      expect(await fetchDownload(download)).toBe(false);
      writeFileSync(join(folder, 'tool.zip'), served.bytes);
      expect([await fetchDownload(download, true), served.requests]).toEqual([true, []]);
    },
  );

  test.each([
    ['me:hunter2@127.0.0.1:9/mirror', 'neither a folder nor'],
    ['"https://me:hunter2@127.0.0.1:9/mirror"', 'neither a folder nor'],
    ['https://me:hunter#2@127.0.0.1:9/mirror', '%23'],
  ])('says what is wrong with the mirror %s, and keeps its password', async (address, cure) => {
    const { download, said } = await mirror('zip');
    vi.stubEnv('RESPIN_DOWNLOADS', address);
    expect(await fetchDownload(download)).toBe(false);
    const told = `${said.mock.calls.join()}${readFileSync(`${download.folder}.failed`)}`;
    expect(told).not.toContain('hunter');
    expect(told).toContain(cure);
  });

  test('goes through the proxy, trusts the company’s authority, and gives no password away', async () => {
    const { download, served, said } = await mirror('zip');
    const { authority, key, cert } = certify();
    const logins: unknown[] = [];
    const server = await listening(
      createSecureServer({ key, cert }, ({ headers }, response) => {
        logins.push(headers.authorization);
        response.end(served.bytes);
      }),
    );
    const proxy = createServer().on('connect', ({ headers }, client) => {
      logins.push(headers['proxy-authorization']);
      const onward = connect(server, '127.0.0.1', () => client.write('HTTP/1.1 200 OK\r\n\r\n'));
      pipeline(client, onward, client, () => undefined);
    });
    vi.stubEnv('HTTPS_PROXY', `me:hunter2@127.0.0.1:${await listening(proxy)}`);
    vi.stubEnv('RESPIN_DOWNLOADS', `https://build:s3%40cret@127.0.0.1:${server}/mirror`);

    expect(await fetchDownload(download)).toBe(false);
    const told = `${said.mock.calls.join()}${readFileSync(`${download.folder}.failed`)}`;
    expect(told).toContain('NODE_EXTRA_CA_CERTS');
    expect(told).not.toMatch(/cret|hunter/);

    vi.stubEnv('SSL_CERT_FILE', authority);
    expect(await fetchDownload(download, true)).toBe(true);
    expect(logins).toEqual(['me:hunter2', 'me:hunter2', 'build:s3@cret'].map((login) => `Basic ${btoa(login)}`));
  });
});

test.each([
  ['0x1', 'proxy:8080', 'proxy:8080'],
  ['0x1', 'http=plain:80;https=secure:443', 'secure:443'],
  ['0x0', 'proxy:8080', undefined],
])('Windows’ settings with ProxyEnable %s and ProxyServer %s', (enabled, server, proxy) => {
  const listing = `\r\n    ProxyEnable    REG_DWORD    ${enabled}\r\n    ProxyServer    REG_SZ    ${server}\r\n`;
  expect(windowsProxy(listing)?.proxy).toBe(proxy);
});
