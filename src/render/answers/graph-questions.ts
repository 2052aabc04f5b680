// Impact, coverage and drift.
import type { Coverage } from '../../queries/coverage.js';
import type { Drift, SpecDrift } from '../../queries/drift.js';
import type { Reach } from '../../queries/reach.js';
import { unique } from '../../model/collections.js';
import { listed, plural } from '../../model/words.js';
import { named, type Answer, type Table } from './answer.js';

const BANDS = { green: 'Green: directly affected', amber: 'Amber: worth a review', gray: 'Gray: for information' };
const BAND_STYLES = {
  green: 'stroke:#1a7f37,stroke-width:3px',
  amber: 'stroke:#bf8700,stroke-width:3px',
  gray: 'stroke:#6e7781',
};
const MOST_LISTED = 20;

export function impactAnswer({ subject, impact }: Reach): Answer {
  const bandOf = new Map(impact.map(({ node, band }) => [node, band]));
  const names = unique([subject, ...impact.flatMap(({ node, via }) => [...via, node])]);
  return {
    summary: `A change to ${named(subject)} reaches ${impact.length > 0 ? plural(impact.length, 'thing') : 'nothing else'}.`,
    tables: Object.entries(BANDS).map(([band, title]) => ({
      title,
      columns: ['Kind', 'Name', 'Through'],
      rows: impact
        .filter((each) => each.band === band)
        .map(({ kind, node, via, inferred }) => [
          inferred ? `${kind} (a guess)` : kind,
          named(node),
          via.map(named).join(' → '),
        ]),
    })),
    picture: {
      nodes: new Map(names.map((name) => [name, bandOf.get(name)])),
      arrows: impact.map(({ node, via }) => ({ from: via.at(-1)!, to: node })),
      styles: BAND_STYLES,
    },
  };
}

function listTable(title: string, names: string[]): Table {
  const more =
    names.length > MOST_LISTED ? [[`… and ${names.length - MOST_LISTED} more, listed by \`--format json\``]] : [];
  return { title, columns: ['Name'], rows: [...names.slice(0, MOST_LISTED).map((name) => [named(name)]), ...more] };
}

export function coverageAnswer({ measures, orphans }: Coverage): Answer {
  const measured = measures.filter(({ total }) => total > 0);
  const rows = measured.map(({ measure, covered, total, inferred }) => [
    measure,
    `${covered} of ${total}`,
    `${Math.floor((100 * covered) / total)}%`,
    inferred ? `${inferred.length} more` : '',
  ]);
  return {
    summary:
      measured.length > 0
        ? `Orphans: ${plural(orphans.specs.length, 'spec')} and ${plural(orphans.code.length, 'source file')}.`
        : 'There are no requirements, components or interfaces to measure.',
    tables: [
      { title: 'Coverage', columns: ['Measure', 'Stated', 'Share', 'Inferred'], rows },
      ...measured.map(({ measure, missing, inferred }) => {
        const guessed = new Set(inferred);
        return listTable(
          measure.replace(' with ', ' without '),
          missing.filter((id) => !guessed.has(id)),
        );
      }),
      listTable('Specs with no code', orphans.specs),
      listTable('Code with no intent', orphans.code),
    ],
  };
}

export function driftAnswer({ specs, tags, markers, notes }: Drift): Answer {
  const table = (ahead: SpecDrift['ahead'], title: string, since: string): Table => ({
    title,
    columns: ['Spec', since, 'Commits since', 'Files'],
    rows: specs
      .filter((each) => each.ahead === ahead)
      .map((each) => [
        `${named(each.spec)}${each.inferred ? ' (by inferred links)' : ''}`,
        `${each.since.date} (${each.since.commit.slice(0, 7)})`,
        String(each.commits),
        listed(each.files.map(named)),
      ]),
  });
  const place = ({ path, line }: { path: string; line: number }): string => named(`${path}:${line}`);
  const counts = [
    `${plural(specs.length, 'spec')} out of step`,
    plural(tags.length, 'broken tag'),
    plural(markers.length, 'marker'),
  ];
  return {
    summary: [specs.length + tags.length + markers.length > 0 ? `${listed(counts)}.` : 'No drift.', ...notes].join(' '),
    tables: [
      table('code', 'Code that has moved on since its spec', 'Spec last changed'),
      table('spec', 'Specs that changed after their code', 'Code last changed'),
      { title: 'Broken tags', columns: ['Where', 'Fault'], rows: tags.map((tag) => [place(tag), tag.message]) },
      {
        title: 'Scaffolding',
        columns: ['Where', 'Marker', 'Text'],
        rows: markers.map((marker) => [place(marker), named(marker.name), marker.text]),
      },
    ],
  };
}
