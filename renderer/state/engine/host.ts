import { exitCodeOf, type Bridge, type Desktop, type Dialogs } from '../../../app/model/host/bridge';

declare global {
  interface Window {
    respinBridge?: Bridge;
  }
}

/** The window's line to the engine: IPC in Electron, a WebSocket in a browser. Each page load is a new connection. */
export interface Host {
  /** Queues the message until the connection is up. */
  send(message: unknown): void;
  onMessage(listener: (message: unknown) => void): void;
  /** The server went away. Electron never reports this: it restarts the engine and reloads the page. */
  onLost(listener: () => void): void;
  /** Null in a browser, which cannot name a path on the engine's machine. */
  dialogs: Dialogs | null;
  /** Null in a browser. */
  desktop: Desktop | null;
}

type Send = (json: string) => void;

function overBridge(bridge: Bridge, receive: Send): Send {
  bridge.connect(receive);
  return (json) => bridge.send(json);
}

function overSocket(receive: Send, closed: () => void): Send {
  // Relative to the page, so that the address carries the server's secret.
  const address = new URL('api', location.href);
  address.protocol = 'ws:';
  const socket = new WebSocket(address);
  const queue: string[] = [];
  socket.addEventListener('open', () => queue.splice(0).forEach((json) => socket.send(json)));
  socket.addEventListener('message', (event) => receive(String(event.data)));
  socket.addEventListener('close', closed);
  return (json) => {
    if (socket.readyState === WebSocket.CONNECTING) queue.push(json);
    else if (socket.readyState === WebSocket.OPEN) socket.send(json);
  };
}

function createHost(): Host {
  const messageListeners: ((message: unknown) => void)[] = [];
  const lostListeners: (() => void)[] = [];
  let exited = false;
  let transport: Send | undefined;

  function receive(json: string): void {
    const message: unknown = JSON.parse(json);
    exited ||= exitCodeOf(message) !== null;
    messageListeners.forEach((listener) => listener(message));
  }

  function closed(): void {
    if (!exited) lostListeners.forEach((listener) => listener());
  }

  // Connecting on first use means that nothing can arrive before somebody listens.
  function connected(): Send {
    transport ??= window.respinBridge ? overBridge(window.respinBridge, receive) : overSocket(receive, closed);
    return transport;
  }

  return {
    send: (message) => connected()(JSON.stringify(message)),
    onMessage(listener) {
      messageListeners.push(listener);
      connected();
    },
    onLost: (listener) => void lostListeners.push(listener),
    // Unit tests import stores, and with them this module, where there is no window.
    dialogs: globalThis.window?.respinBridge?.dialogs ?? null,
    desktop: globalThis.window?.respinBridge?.desktop ?? null,
  };
}

export const host: Host = createHost();
