import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { WebSocketServer, type WebSocket } from 'ws';
import { maxMessageBytes } from '../../model/host/bridge';
import { Refusal, systemCode } from '../../model/refusals/refusal';
import { admit } from './admit';
import { securityHeaders, type Assets } from './assets';

export interface Loopback {
  url: string;
  close(): Promise<void>;
}

const goodbyeMs = 1000;

function refuse(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { ...securityHeaders(), 'Content-Type': 'text/plain; charset=utf-8' }).end(`${text}\n`);
}

function explainListenError(error: unknown, port: number): unknown {
  const code = systemCode(error);
  const cure = 'Choose another with --port, or leave --port out and Respin picks a free one.';
  if (code === 'EADDRINUSE') return new Refusal('port', `Another program is using port ${port}.`, cure);
  if (code === 'EACCES') return new Refusal('port', `You are not allowed to use port ${port}.`, cure);
  if (code === 'ERR_SOCKET_BAD_PORT') return new Refusal('port', `${port} is not a port from 0 to 65535.`, cure);
  return error;
}

/** Serves the window's files and accepts its sockets, on this computer only and only to whoever knows the URL. */
export async function listen(port: number, assets: Assets, accept: (socket: WebSocket) => void): Promise<Loopback> {
  const secret = randomBytes(24).toString('hex');

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const path = admit(request, secret, 'file');
    if (path === null) return refuse(response, 403, 'Open the whole address that Respin printed when it started.');
    if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(response, 405, 'Only GET is allowed.');
    const asset = await assets(path);
    if (!asset) return refuse(response, 404, 'There is no such file.');
    // Only in a browser can another site open the page. In Electron this header would cost a second renderer process.
    const headers = { ...securityHeaders(`ws://${request.headers.host}`), 'Cross-Origin-Opener-Policy': 'same-origin' };
    response.writeHead(200, { ...headers, 'Content-Type': asset.type }).end(asset.bytes);
  }

  const server = createServer((request, response) => {
    answer(request, response).catch((error: unknown) => refuse(response, 500, String(error)));
  });
  const sockets = new WebSocketServer({ noServer: true, maxPayload: maxMessageBytes });
  server.on('upgrade', (request, stream, head) => {
    if (admit(request, secret, 'socket') === 'api') return sockets.handleUpgrade(request, stream, head, accept);
    stream.on('error', () => stream.destroy());
    stream.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\nContent-Length: 0\r\n\r\n', () => stream.destroy());
  });

  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    throw explainListenError(error, port);
  }
  const address = server.address();
  if (address === null || typeof address === 'string') throw new Error('The server has no port.');

  return {
    url: `http://127.0.0.1:${address.port}/${secret}/`,
    async close() {
      // A polite close delivers what was already sent; a window that does not answer it is cut off.
      sockets.clients.forEach((socket) => socket.close(1001));
      const cutOff = setTimeout(() => sockets.clients.forEach((socket) => socket.terminate()), goodbyeMs);
      sockets.close();
      const closed = once(server, 'close');
      server.close();
      server.closeAllConnections();
      await closed;
      clearTimeout(cutOff);
    },
  };
}
