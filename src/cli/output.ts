import { writeFileSync } from 'node:fs';
import { CannotJudge, messageOf } from '../model/errors.js';
import { forLog, oneLine } from '../render/escape.js';

export const EXIT = { pass: 0, block: 1, cannotJudge: 2 } as const;

const ERASE_LINE = '\r\x1b[K';
const MILLISECONDS_BETWEEN_LOG_LINES = 5000;

let showsProgress = false;

const isTerminal = (stream: NodeJS.WriteStream): boolean => stream.isTTY && process.env.TERM !== 'dumb';

function eraseProgress(): void {
  if (showsProgress) process.stderr.write(ERASE_LINE);
  showsProgress = false;
}

/** One line on a terminal, which the next output takes away. A log gets nothing. */
export function showProgress(text: string): void {
  if (!isTerminal(process.stderr)) return;
  // A line that wraps could not be erased.
  process.stderr.write(ERASE_LINE + oneLine(text).slice(0, (process.stderr.columns || 80) - 1));
  showsProgress = true;
}

/** "Reviewed 3 of 20 changes". A log gets a line now and then. */
export function showCount(verb: string, things: string): (done: number, total: number) => void {
  let lastLogged = Date.now();
  return (done, total) => {
    const text = `${verb} ${done} of ${total} ${things}…`;
    if (isTerminal(process.stderr)) return showProgress(text);
    if (Date.now() - lastLogged < MILLISECONDS_BETWEEN_LOG_LINES) return;
    lastLogged = Date.now();
    printNote(text);
  };
}

/** Results go to standard output. The renderer has already escaped them. */
export function print(text: string): void {
  eraseProgress();
  process.stdout.write(text.endsWith('\n') ? text : `${text}\n`);
}

export function printJson(value: unknown): void {
  // The escape is the same JSON, but no command to a CI runner that reads the log.
  print(JSON.stringify(value, null, 2).replaceAll('##[', '#\\u0023['));
}

export function printNote(text: string): void {
  eraseProgress();
  process.stderr.write(`${forLog(text)}\n`);
}

export const printError = (text: string): void => printNote(`intent: ${text}`);

export function saveFile(file: string, text: string): void {
  try {
    writeFileSync(file, text);
  } catch (error) {
    throw new CannotJudge(`${file} cannot be written: ${messageOf(error)}.`);
  }
}

export const wantsColour = (): boolean => isTerminal(process.stdout) && !process.env.NO_COLOR;
