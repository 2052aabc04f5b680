// Passwords in URLs and connection strings, and which of them are only stand-ins.
import type { SensitiveMatch } from './match.js';

export interface Login extends SensitiveMatch {
  /** A placeholder, or the default of a service on the developer's own machine. */
  isHarmless: boolean;
}

const IN_URL = /:\/\/[^\s:/@'"`]{0,100}:(?<password>[^\s/@'"`]{1,200})@(?<host>[\w.-]{1,200}|\[[\da-f:]+\])/dg;
const AS_SETTING = /(?<=[;?&"' ])(?:password|pwd|accountkey|sharedaccesskey)=(?<password>[^\s;&'"`]{1,200})/dgi;
const HOST_SETTING =
  /(?:\b(?:server|data source|host|addr(?:ess)?|accountname)=(?:tcp:)?|(?:jdbc|sqlserver|postgres|mysql|endpoint=sb)[\w:+]{0,30}\/\/)([\w.()-]+)/i;
const LONGEST_STRING = 300;
const SHORTEST_PASSWORD = 6;

const FILLED_IN_LATER =
  /^[$%@:][A-Za-z_]+%?$|^\$[A-Z_\d]+$|^[{<[(].*[}>\])]$|^%\(|^<|[$#]\{|\{\{|\{\w*\}|\$\(|\.\.\.|…|^[A-Z]+(?:_[A-Z]+)+$|^__\w+__$|^(.)\1+$/;
const STAND_IN =
  /^(?:(?:my|your|the|some|db|user|test|fake|dummy|example|sample)[_-]?)*(?:pass(?:wo?r?d)?|pwd|secret|token|key)?(?:[_-]?here)?$|^(?:change|replace)[_-]?(?:me|it|this)$|^(?:redacted|placeholder|hidden)$/i;
const EXAMPLE_HOST = /(?:^|\.)example\.(?:com|org|net)$|\.(?:test|invalid)$/i;
// A name without a dot is a service in a Compose file.
const LOCAL_HOST = /^(?:[^.]+|\.|127(?:\.\d+){3}|0\.0\.0\.0|host\.docker\.internal|.+\.localhost)$/i;
const PLAIN_WORDS = /^[A-Z]?[a-z]{1,14}(?:[_-][a-z]{1,14}){0,3}[_-]?\d{0,4}!?$|^\d{1,8}$|p[a@]ssw[o0]rd|secret/;
const AZURE_EMULATOR = 'devstoreaccount1';

function isHarmless(password: string, host: string): boolean {
  if (FILLED_IN_LATER.test(password) || STAND_IN.test(password) || host === AZURE_EMULATOR) return true;
  const isGuessable =
    PLAIN_WORDS.test(password) || /passw[o0]rd/i.test(password) || password.length < SHORTEST_PASSWORD;
  return isGuessable && (LOCAL_HOST.test(host) || EXAMPLE_HOST.test(host));
}

function loginOf(match: RegExpExecArray, host: string): Login {
  const value = match.groups!.password!;
  const [offset] = match.indices!.groups!.password!;
  return { what: 'a secret (a password in a connection string)', offset, value, isHarmless: isHarmless(value, host) };
}

/** The host in the same string literal or line. Without one, `password=` is an argument in code. */
function hostAround(text: string, offset: number): string | undefined {
  const before = text
    .slice(Math.max(0, offset - LONGEST_STRING), offset)
    .split(/["'`\n]/)
    .at(-1)!;
  const [after] = text.slice(offset, offset + LONGEST_STRING).split(/["'`\n]/);
  const string = before + after!;
  const isArguments = /\w\(|, \w+=/.test(string) && !string.includes(';');
  return isArguments ? undefined : HOST_SETTING.exec(string)?.[1];
}

export function findLogins(text: string): Login[] {
  const inUrls = [...text.matchAll(IN_URL)].map((match) => loginOf(match, match.groups!.host!));
  const inSettings = [...text.matchAll(AS_SETTING)].flatMap((match) => {
    const host = hostAround(text, match.index);
    return host ? [loginOf(match, host)] : [];
  });
  return [...inUrls, ...inSettings];
}
