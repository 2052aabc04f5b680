import { code, codes } from '../change.js';
import { listOf, mappingOf, member, textOf, textsOf, withoutExtensions, type Mapping } from '../documents/values.js';
import type { Scope } from '../schema/scope.js';
import type { Operation } from './operations.js';

interface Credential {
  name: string;
  /** How it is sent. A scheme that is only renamed keeps this. */
  form: string;
  scopes: string[];
}

const SWAGGER_FLOWS: Record<string, string> = { application: 'clientCredentials', accessCode: 'authorizationCode' };

const schemesOf = (root: Mapping): Mapping =>
  mappingOf(root.securityDefinitions ?? mappingOf(root.components).securitySchemes);

function formOf(scheme: Mapping | undefined): string | undefined {
  if (scheme?.type === 'basic') return 'http basic';
  if (scheme?.type === 'http') return `http ${String(scheme.scheme).toLowerCase()}`;
  if (scheme?.type !== 'apiKey') return textOf(scheme?.type);
  return `${String(scheme.in)} ${scheme.in === 'header' ? String(scheme.name).toLowerCase() : String(scheme.name)}`;
}

function flowsOf(scheme: Mapping): Map<string, unknown> {
  const flow = textOf(scheme.flow);
  return new Map(flow ? [[SWAGGER_FLOWS[flow] ?? flow, scheme]] : withoutExtensions(scheme.flows));
}

/** The ways to be let in. Each is a list of credentials, and an empty one needs none. */
function waysOf(scope: Scope, { node, root }: Operation): Credential[][] {
  const ways = listOf(node.security ?? root.security).map((requirement) =>
    Object.entries(mappingOf(requirement)).map(([name, scopes]) => ({
      name,
      form: formOf(scope.links.resolve(member(schemesOf(root), name))) ?? name,
      scopes: textsOf(scopes),
    })),
  );
  return ways.length > 0 ? ways : [[]];
}

const describe = (way: Credential[]): string =>
  way.length === 0
    ? 'no credentials'
    : codes(way.map(({ name, scopes }) => (scopes.length > 0 ? `${name} (${scopes.join(', ')})` : name)));

export function compareSecurity(scope: Scope, before: Operation, after: Operation): void {
  const [was, is] = [waysOf(scope, before), waysOf(scope, after)];
  const isInBoth = ({ name }: Credential): boolean =>
    [before, after].every(({ root }) => member(schemesOf(root), name));
  const isRenamed = (a: Credential, b: Credential): boolean => a.form === b.form && !(isInBoth(a) && isInBoth(b));
  const opens = (held: Credential[], needed: Credential[]): boolean =>
    needed.every((need) =>
      held.some(
        (have) =>
          (have.name === need.name || isRenamed(have, need)) && need.scopes.every((each) => have.scopes.includes(each)),
      ),
    );
  const place =
    after.node.security === undefined && before.node.security === undefined
      ? { node: after.root, key: 'security' }
      : { node: after.node, key: 'security' };

  for (const way of was.filter((held) => !is.some((needed) => opens(held, needed)))) {
    scope.note('security-tightened', `A caller with ${describe(way)} is no longer let in.`, place);
  }
  for (const way of is.filter((held) => !was.some((needed) => opens(held, needed)))) {
    scope.note('security-loosened', `A caller with ${describe(way)} is now let in.`, place);
  }

  const stillUsed = new Set(is.flat().map(({ name }) => name));
  for (const { name } of was.flat().filter((credential) => stillUsed.has(credential.name))) {
    const [old, now] = [before, after].map(({ root }) => scope.links.resolve(member(schemesOf(root), name)));
    if (old && now) compareSchemes(scope, name, old, now);
  }
}

function compareSchemes(scope: Scope, name: string, before: Mapping, after: Mapping): void {
  const subject = `The security scheme ${code(name)}`;
  const place = { node: after };
  if (formOf(before) !== formOf(after)) {
    return scope.note(
      'security-scheme-changed',
      `${subject} changed from ${code(formOf(before))} to ${code(formOf(after))}.`,
      place,
    );
  }
  const compareUrls = (was: Mapping, is: Mapping): void => {
    for (const key of ['authorizationUrl', 'tokenUrl', 'refreshUrl', 'openIdConnectUrl']) {
      if (was[key] !== undefined && was[key] !== is[key])
        scope.note('security-url-changed', `${subject} changed its ${code(key)}.`, { node: is, key });
    }
  };
  if (before.type === 'openIdConnect') compareUrls(before, after);
  const flows = flowsOf(after);
  for (const [flow, settings] of flowsOf(before)) {
    if (flows.has(flow)) compareUrls(mappingOf(settings), mappingOf(flows.get(flow)));
    else scope.note('security-scheme-changed', `${subject} no longer has the flow ${code(flow)}.`, place);
  }
}
