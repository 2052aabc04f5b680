// What a plan's front matter cites. Every milestone starts its numbers anew.
import { groupBy } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';
import { Draft } from '../shared/draft.js';
import type { Reading } from '../format.js';
import { planNumber, type Place } from './layout.js';
import type { Plan } from './plan.js';
import { GSD } from './requirements.js';

export interface Placed {
  place: Place;
  node: Node;
  plan?: Plan;
}

/** `02-01`, `2-1` and `02-01-PLAN.md` are one plan. */
const numberKey = (written: string): string =>
  (/\d[\d.]*[a-z]?(?:-\d+[a-z]?)?/i.exec(written)?.[0] ?? '').replace(/(?<!\d)0+(?=\d)/g, '').toLowerCase();

/** A phase may stay behind when its requirements are archived. It then means those of the latest milestone. */
function requirementMeant(place: Place, candidates: Placed[]): Placed | undefined {
  const own = candidates.find((each) => each.place.milestone === place.milestone);
  const byAge = (a: Placed, b: Placed): number => a.place.name.localeCompare(b.place.name, 'en', { numeric: true });
  return own ?? (place.milestone ? undefined : candidates.toSorted(byAge).at(-1));
}

/** A number alone is a plan of the same phase. */
function planMeant(place: Place, key: string, plans: Map<string, Placed[]>): Placed | undefined {
  const inFull = key.includes('-') ? key : `${numberKey(place.name.split('/').at(-1)!).split('-')[0]}-${key}`;
  const candidates = [inFull, key].flatMap((each) => plans.get(`${place.scope}\n${each}`) ?? []);
  const isNear = ({ place: other }: Placed): boolean => key.includes('-') && other.milestone === place.milestone;
  return candidates.find((each) => each.place === place) ?? candidates.find(isNear);
}

export function linkPlans(parts: Placed[]): Reading {
  const draft = new Draft(GSD);
  const requirements = groupBy(
    parts.filter(({ place }) => place.kind === 'requirements'),
    ({ place, node }) => `${place.scope}\n${node.label}`,
  );
  const plans = parts.filter(({ plan }) => plan);
  const byNumber = groupBy(plans, ({ place, node }) => `${place.scope}\n${numberKey(planNumber(node.path))}`);
  for (const { place, node, plan } of plans) {
    const { requirements: cited, dependencies } = plan!;
    for (const id of cited.ids) {
      const meant = requirementMeant(place, requirements.get(`${place.scope}\n${id}`) ?? []);
      const target = meant?.node.id ?? `${GSD}:requirements#${id}`;
      if (meant || !place.milestone) draft.link('implements', node.id, target, { ...node, line: cited.line });
    }
    for (const number of dependencies.numbers) {
      const meant = planMeant(place, numberKey(number), byNumber);
      if (meant) draft.link('depends_on', node.id, meant.node.id, { ...node, line: dependencies.line });
    }
  }
  return draft.reading;
}
