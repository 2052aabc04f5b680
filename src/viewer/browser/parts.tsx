// The small pieces that every view is made of.
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Answers, MapNode, Question } from '../data.js';
import { hrefOfNode, type View } from './route.js';
import { useAnswer, type Asked } from './source.js';
import { number, shortId } from './words.js';
import { useWorld } from './graph-index.js';

export type Element = JSX.Element;
export interface Parent {
  children?: ComponentChildren;
}

/** One of our messages: plain text, with names in backticks. */
export const Prose = ({ text }: { text: string }): Element => (
  <>{text.split('`').map((part, index) => (index % 2 === 1 ? <code>{part}</code> : part))}</>
);

export const Place = ({ path, line }: { path: string; line?: number }): Element => (
  <span class="place">
    {path.split(/(?<=\/)/).map((step) => [step, <wbr />])}
    {line !== undefined && `:${line}`}
  </span>
);

export const Badge = ({ tone, children }: Parent & { tone?: string }): Element => (
  <span class="badge" data-tone={tone}>
    {children}
  </span>
);

export function NodeLink({ id, view, isCurrent }: { id: string; view?: View; isCurrent?: boolean }): Element {
  const node = useWorld().nodes.get(id);
  if (!node) return <Place path={id} />;
  return (
    <a class="node" data-type={node.type} href={hrefOfNode(id, view)} aria-current={isCurrent || undefined}>
      <span>{node.title}</span> {node.title !== shortId(node) && <small>{shortId(node)}</small>}
    </a>
  );
}

export const Empty = ({ title, children }: Parent & { title: string }): Element => (
  <div class="empty">
    <h2>{title}</h2>
    <p>{children}</p>
  </div>
);

export function Section({ title, count, children }: Parent & { title: string; count?: number }): Element | null {
  if (count === 0) return null;
  return (
    <section aria-label={title}>
      <h2>
        {title} {count !== undefined && <small>{number(count)}</small>}
      </h2>
      {children}
    </section>
  );
}

/** The first of many items, and a button for more. */
function useFirst<T>(items: T[], step: number): [T[], Element | false] {
  const [most, setMost] = useState(step);
  const more = items.length > most && (
    <button class="more" onClick={() => setMost(most * 3)}>
      Show more ({number(items.length - most)} left)
    </button>
  );
  return [items.slice(0, most), more];
}

interface ListProps<T> {
  items: T[];
  step?: number;
  class?: string;
  children: (item: T) => ComponentChildren;
}

export function List<T>({ items, step = 12, class: name = 'plain', children }: ListProps<T>): Element {
  const [shown, more] = useFirst(items, step);
  return (
    <>
      <ul class={name}>
        {shown.map((item) => (
          <li>{children(item)}</li>
        ))}
      </ul>
      {more}
    </>
  );
}

interface TableProps<T> {
  heads: string[];
  rows: T[];
  children: (row: T) => ComponentChildren[];
}

export function Table<T>({ heads, rows, children }: TableProps<T>): Element {
  const [shown, more] = useFirst(rows, 25);
  return (
    <>
      <table>
        <thead>
          <tr>
            {heads.map((head) => (
              <th scope="col">{head}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map((row) => (
            <tr>
              {children(row).map((cell, column) => (
                <td data-head={heads[column]}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </>
  );
}

interface AnsweredProps<Q extends Question> {
  question: Q;
  about?: string;
  /** Shown when there is no such thing. */
  otherwise?: ComponentChildren;
  children: (answer: Answers[Q]) => ComponentChildren;
}

export function Answered<Q extends Question>({ question, about, otherwise, children }: AnsweredProps<Q>): Element {
  const { answer, error }: Asked<Q> = useAnswer(question, about);
  if (error !== undefined) {
    return (
      <Empty title="This could not be read">
        <Prose text={error} />
      </Empty>
    );
  }
  if (answer === undefined)
    return <p class="loading">Reading… In a large repository, the first answer takes a while.</p>;
  return <>{answer === null ? otherwise : children(answer)}</>;
}

/** A large exported file answers for a spec in place of each of its parts. */
export function AnsweredFor<Q extends Question>(props: AnsweredProps<Q> & { node: MapNode }): Element {
  const { id, parent } = props.node;
  const ofParent = parent && (
    <>
      <p class="quiet">
        This file holds the answer for the whole of <NodeLink id={parent} />
      </p>
      <Answered {...props} about={parent} />
    </>
  );
  return <Answered {...props} about={id} otherwise={ofParent} />;
}
