// Front matter that an agent wrote. Each key is read alone and as text, so one broken line spoils no other key, and
// `01` stays `01`.
import { parseDocument } from 'yaml';
import { readPlainYaml } from '../plain-yaml.js';
import { isRecord } from '../yaml.js';
import type { Outline } from './outline.js';

const KEY = /^([A-Za-z][\w-]*) ?:(?=\s|$)/;
const NEEDS_NO_PARSER = /^(?:[\p{L}\p{N}][^\n#]*|)$/u;

const leavesOf = (value: unknown): string[] =>
  typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
    ? [String(value)]
    : (Array.isArray(value) ? value : isRecord(value) ? Object.values(value) : []).flatMap(leavesOf);

function parsedValues(written: string): string[] | undefined {
  const plain = readPlainYaml(`key:${written}`, 1);
  if (plain) return leavesOf(plain.value);
  const document = parseDocument(`key:${written}`, { schema: 'failsafe', prettyErrors: false, logLevel: 'silent' });
  try {
    return document.errors.length === 0 ? leavesOf(document.toJS()) : undefined;
  } catch {
    // A value that starts with a star is an alias to YAML.
    return undefined;
  }
}

function valuesByLine(written: string): string[] {
  const listed = /^\[(.*)\]$/s.exec(written)?.[1]?.split(',') ?? written.split('\n');
  return listed.map((value) => value.trim().replace(/^(?:[-*] +)?["']?|["']$/g, ''));
}

export class LooseFrontMatter {
  private readonly entries = new Map<string, { line: number; written: string }>();

  constructor({ raw, bodyLine }: Outline) {
    let open = { line: 0, written: '' };
    for (const [index, text] of raw.slice(0, Math.max(0, bodyLine - 2)).entries()) {
      const [whole, key] = KEY.exec(text) ?? [];
      if (key === undefined) open.written += `\n${text}`;
      else
        this.entries.set(
          key.toLowerCase().replaceAll('-', '_'),
          (open = { line: index + 1, written: text.slice(whole!.length) }),
        );
    }
  }

  /** Every value below a key, at any depth. Keys are in lower case, with `_` for `-`. */
  texts(key: string): string[] {
    const written = this.entries.get(key)?.written ?? '';
    const bare = written.trim();
    const isOneLine = !written.trimEnd().includes('\n');
    const values = isOneLine && NEEDS_NO_PARSER.test(bare) ? [bare] : (parsedValues(written) ?? valuesByLine(bare));
    return values.map((value) => value.replace(/\s+/g, ' ').trim()).filter(Boolean);
  }

  text(key: string): string | undefined {
    return this.texts(key).join(' ') || undefined;
  }

  lineOf(key: string): number {
    return this.entries.get(key)?.line ?? 1;
  }
}
