// Where answers come from: the server, or the packs inside an exported file.
import { createContext } from 'preact';
import { useContext, useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../model/errors.js';
import { edgeKey, type Answers, type Ends, type Question } from '../data.js';

const LEAST_PAUSE_MS = 700;
/** A large repository is slow to stamp, and is asked less often. */
const PAUSE_PER_MS_SPENT = 4;

export const isServed = document.getElementById('pack-map') === null;

async function request(name: string, key = '', method = 'GET'): Promise<unknown> {
  const response = await fetch(`${name}?${new URLSearchParams({ key })}`, { method, referrerPolicy: 'same-origin' });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

async function unpack(question: Question): Promise<Map<string, unknown>> {
  const binary = atob(document.getElementById(`pack-${question}`)!.textContent);
  const bytes = new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'));
  return new Map((await new Response(stream).json()) as [string, unknown][]);
}

const unpacked = new Map<Question, Promise<Map<string, unknown>>>();

async function ask(question: Question, key: string): Promise<unknown> {
  if (isServed) return request(question, key);
  if (!unpacked.has(question)) unpacked.set(question, unpack(question));
  return (await unpacked.get(question)!).get(key) ?? null;
}

const CHANGED = 'intent-changed';

export async function confirmEdge(edge: Ends): Promise<void> {
  await request('confirm', edgeKey(edge), 'POST');
  dispatchEvent(new Event(CHANGED));
}

/** Follows the repository while the page is in sight. The stamp is empty until the server has first answered. */
export function useStamp(): { stamp: string; isLost: boolean } {
  const [stamp, setStamp] = useState(isServed ? '' : 'exported');
  const [isLost, setLost] = useState(false);
  useEffect(() => {
    if (!isServed) return;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const look = async (): Promise<void> => {
      const started = performance.now();
      const answer = await request('stamp').catch(() => undefined);
      setLost(answer === undefined);
      if (typeof answer === 'string') setStamp(answer);
      clearTimeout(timer);
      const pause = Math.max(LEAST_PAUSE_MS, (performance.now() - started) * PAUSE_PER_MS_SPENT);
      if (!document.hidden) timer = setTimeout(() => void look(), Math.min(pause, 10_000));
    };
    addEventListener(CHANGED, () => void look());
    document.addEventListener('visibilitychange', () => void look());
    void look();
  }, []);
  return { stamp, isLost };
}

export const Stamp = createContext('');

export interface Asked<Q extends Question> {
  /** Null when there is no such thing. */
  answer?: Answers[Q] | null;
  error?: string;
}

/** When the repository changes, the last answer stays in sight until the next has come. */
export function useAnswer<Q extends Question>(question: Q, key = ''): Asked<Q> {
  const stamp = useContext(Stamp);
  const [state, setState] = useState<Asked<Q> & { key?: string }>({});
  useEffect(() => {
    let isWanted = true;
    const keep = (asked: Asked<Q>): void => {
      if (isWanted) setState({ ...asked, key });
    };
    ask(question, key).then(
      (answer) => keep({ answer: answer as Answers[Q] | null }),
      (error: unknown) => keep({ error: messageOf(error) }),
    );
    return () => (isWanted = false);
  }, [question, key, stamp]);
  return state.key === key ? state : {};
}
