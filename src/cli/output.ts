import { forLog } from '../render/escape.js';

export const EXIT = { pass: 0, block: 1, cannotJudge: 2 } as const;

/** Results go to standard output. The renderer has already escaped them. */
export function print(text: string): void {
  process.stdout.write(text.endsWith('\n') ? text : `${text}\n`);
}

export function printJson(value: unknown): void {
  // The escape is the same JSON, but no command to a CI runner that reads the log.
  print(JSON.stringify(value, null, 2).replaceAll('##[', '#\\u0023['));
}

export function printNote(text: string): void {
  process.stderr.write(`${forLog(text)}\n`);
}

export const printError = (text: string): void => printNote(`intent: ${text}`);

export const wantsColour = (): boolean => process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
