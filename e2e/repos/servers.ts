// Real Git servers on loopback, each for the length of one test. Nothing may wait on them synchronously.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { type AddressInfo, createServer, type Server } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { tempFolder, type TestRepo } from './test-repo';

async function listening(server: Server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return (server.address() as AddressInfo).port;
}

export interface HttpServer {
  url: string;
  /** Where to drop the connection of a push: before the server has it, or before its answer. */
  cut: 'before' | 'after' | null;
  /** Each request's target, which is a whole address if it came as to a proxy. */
  requests: string[];
}

/** `git http-backend`, for the user ann with the password "right". */
export async function overHttp(repo: TestRepo): Promise<HttpServer> {
  const state: HttpServer = { url: '', cut: null, requests: [] };
  const server = createHttpServer(async (request, response) => {
    state.requests.push(request.url!);
    if (request.headers.authorization !== `Basic ${btoa('ann:right')}`)
      return void response.writeHead(401, { 'WWW-Authenticate': 'Basic' }).end();
    const { pathname, search } = new URL(request.url!, state.url);
    const body = await buffer(request);
    const cut = pathname.endsWith('/git-receive-pack') && state.cut;
    if (cut === 'before') return void request.socket.destroy();
    const env = {
      ...process.env,
      GIT_PROJECT_ROOT: repo.path,
      GIT_HTTP_EXPORT_ALL: '1',
      REMOTE_USER: 'ann',
      REQUEST_METHOD: request.method,
      PATH_INFO: pathname,
      QUERY_STRING: search.slice(1),
      CONTENT_TYPE: request.headers['content-type'],
      HTTP_CONTENT_ENCODING: request.headers['content-encoding'],
      HTTP_GIT_PROTOCOL: request.headers['git-protocol'] as string,
    };
    const backend = spawn(process.env.RESPIN_GIT || 'git', ['http-backend'], { env });
    // It reads nothing of a GET.
    backend.stdin.on('error', () => undefined).end(body);
    const answer = await buffer(backend.stdout);
    if (cut) return void request.socket.destroy();
    const gap = answer.indexOf('\r\n\r\n');
    const headers = Object.fromEntries(
      answer
        .toString('latin1', 0, gap)
        .split('\r\n')
        .map((line) => line.split(': ')),
    );
    response
      .writeHead(parseInt(headers.Status ?? '200'), { ...headers, Connection: 'close' })
      .end(answer.subarray(gap + 4));
  });
  state.url = `http://127.0.0.1:${await listening(server)}/`;
  return state;
}

const sshd = '/usr/sbin/sshd';

/** Run by root, it also needs a folder that only its service makes. */
export const hasSshd =
  process.platform === 'linux' && existsSync(sshd) && (userInfo().uid !== 0 || existsSync('/run/sshd'));

/** OpenSSH, for a key with the passphrase "right". `command` is a client that knows the server and nothing else. */
export async function overSsh(repo: TestRepo): Promise<{ url: string; command: string }> {
  const folder = tempFolder();
  const [host, key, known, config] = ['host', 'key', 'known', 'config'].map((name) => join(folder, name));
  execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', host]);
  execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-a', '1', '-N', 'right', '-f', key]);
  const settings = [
    `HostKey ${host}`,
    `AuthorizedKeysFile ${key}.pub`,
    'StrictModes no',
    'AuthenticationMethods publickey',
  ];
  writeFileSync(config, `${settings.join('\n')}\n`);
  // As inetd would start it, so that no daemon can outlive the test.
  const server = createServer({ pauseOnConnect: true }, (socket) => {
    spawn(sshd, ['-i', '-q', '-f', config], { stdio: [socket, socket, 'ignore'] }).on('exit', () => socket.destroy());
  });
  const port = await listening(server);
  writeFileSync(known, `[127.0.0.1]:${port} ${readFileSync(`${host}.pub`, 'utf8')}`);
  return {
    url: `ssh://${userInfo().username}@127.0.0.1:${port}${repo.path}`,
    command: `ssh -F /dev/null -i ${key} -o IdentitiesOnly=yes -o IdentityAgent=none -o UserKnownHostsFile=${known}`,
  };
}
