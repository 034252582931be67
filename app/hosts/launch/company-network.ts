// How a request gets out of a company's network: through its proxy, trusting its certificate authority.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import tls from 'node:tls';
import { EnvHttpProxyAgent } from 'undici';
import { windowsProgram } from '../../system/windows-program';

const internetSettings = 'HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Internet Settings';
const linuxCertificates = ['/etc/ssl/certs/ca-certificates.crt', '/etc/pki/tls/certs/ca-bundle.crt'];

/** The proxy of Windows' settings, from what `reg query` prints of them. A script that chooses one is not run. */
export function windowsProxy(listing: string): { proxy: string; except: string } | null {
  const value = (name: string): string =>
    new RegExp(`^ +${name} +REG_\\w+ +(.*)`, 'm').exec(listing)?.[1]?.trim() ?? '';
  // One address for all, or a list such as http=a:80;https=b:80.
  const server = value('ProxyServer');
  const proxy = server.includes('=') ? /(?:^|;)https=([^;]+)/.exec(server)?.[1] : server;
  if (!proxy || !Number(value('ProxyEnable'))) return null;
  return { proxy, except: value('ProxyOverride').replaceAll(';', ',') };
}

function systemProxy(): ReturnType<typeof windowsProxy> {
  if (process.platform !== 'win32') return null;
  const options = { encoding: 'utf8', windowsHide: true } as const;
  return windowsProxy(spawnSync(windowsProgram('reg'), ['query', internetSettings], options).stdout ?? '');
}

function certificates(): string[] {
  const { NODE_EXTRA_CA_CERTS, SSL_CERT_FILE, npm_config_cafile } = process.env;
  const files = [NODE_EXTRA_CA_CERTS, SSL_CERT_FILE, npm_config_cafile, ...linuxCertificates];
  // Node reads the system's store from 22.15 on.
  const system: string[] =
    'getCACertificates' in tls && typeof tls.getCACertificates === 'function' ? tls.getCACertificates('system') : [];
  const named = files.flatMap((file) => (file && existsSync(file) ? readFileSync(file, 'utf8') : []));
  return [...tls.rootCertificates, ...system, ...named];
}

export function companyAgent(): EnvHttpProxyAgent {
  const { env } = process;
  const withScheme = (proxy = ''): string => (!proxy || proxy.includes('://') ? proxy : `http://${proxy}`);
  const http = env.http_proxy || env.HTTP_PROXY || env.npm_config_proxy;
  const https = env.https_proxy || env.HTTPS_PROXY || env.npm_config_https_proxy || http;
  const system = https ? null : systemProxy();
  const trust = { ca: certificates() };
  return new EnvHttpProxyAgent({
    httpProxy: withScheme(http),
    httpsProxy: withScheme(https || system?.proxy),
    noProxy: env.no_proxy || env.NO_PROXY || env.npm_config_noproxy || system?.except || '',
    connect: trust,
    requestTls: trust,
    proxyTls: trust,
  });
}
