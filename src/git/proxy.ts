// Node's `fetch` ignores the proxy variables, and git reads only some of them. This sends both the same way.
import type { Dispatcher } from 'undici';
import { CannotJudge } from '../model/errors.js';

export interface ProxySettings {
  httpProxy: string;
  httpsProxy: string;
  noProxy: string;
}

function proxyIn(env: NodeJS.ProcessEnv, ...names: string[]): string {
  const name = names.flatMap((each) => [each, each.toUpperCase()]).find((each) => env[each]?.trim());
  if (!name) return '';
  const value = env[name]!.trim();
  const url = value.includes('://') ? value : `http://${value}`;
  // The value may hold a password.
  if (!URL.canParse(url)) throw new CannotJudge(`${name} is not the address of a proxy.`);
  return url;
}

/** Undefined when no proxy is set. */
export function proxySettings(env = process.env): ProxySettings | undefined {
  const httpProxy = proxyIn(env, 'http_proxy');
  const httpsProxy = proxyIn(env, 'https_proxy', 'http_proxy');
  return httpsProxy ? { httpProxy, httpsProxy, noProxy: env.no_proxy || env.NO_PROXY || '' } : undefined;
}

export function proxyEnvironmentForGit(): NodeJS.ProcessEnv {
  const settings = proxySettings();
  return settings ? { http_proxy: settings.httpProxy, https_proxy: settings.httpsProxy } : {};
}

const dispatchers = new Map<string, Dispatcher>();

/** `fetch`, through the proxy that `HTTPS_PROXY`, `HTTP_PROXY` and `NO_PROXY` choose. */
export async function fetchByProxy(url: string, init?: RequestInit): Promise<Response> {
  const settings = proxySettings();
  if (!settings) return fetch(url, init);
  const { default: undici } = await import('undici');
  const key = JSON.stringify(settings);
  // Many proxies open tunnels to port 443 alone, so plain HTTP goes as git sends it.
  if (!dispatchers.has(key)) dispatchers.set(key, new undici.EnvHttpProxyAgent({ ...settings, proxyTunnel: false }));
  return (await undici.fetch(url, { ...(init as object), dispatcher: dispatchers.get(key) })) as Response;
}
