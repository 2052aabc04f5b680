// Every route has its 404, so a status code counts only for the route that a requirement names.

const ROUTE = /(?<![\w./])(?:\/[\w{}:<>-]+)+/g;
const DECLARES_ROUTE =
  /(?:\b(?:get|post|put|patch|delete|route|path|handle(?:func)?|\w+mapping|http\w+|map\w+)\(\s*|@\w+\()["'`](?:[A-Z]+ )?(\/?[\w/{}:<>-]*)["'`]/i;
const FARTHEST_LINE = 80;

const segmentsOf = (route: string): string[] =>
  route
    .toLowerCase()
    .split('/')
    .filter((each) => /^[\w-]+$/.test(each) && !/^(?:api|v\d)$/.test(each));

/** The requirement names routes, and the code at `line` is declared for another one, or says nothing of theirs. */
export function isAboutAnotherRoute(requirement: string, path: string, lines: string[], line: number): boolean {
  const routes = (requirement.match(ROUTE) ?? []).map(segmentsOf).filter(({ length }) => length > 0);
  if (routes.length === 0) return false;
  const above = lines.slice(Math.max(0, line - FARTHEST_LINE), line);
  const declared = segmentsOf(
    above.map((text) => DECLARES_ROUTE.exec(text)?.[1]).findLast((route) => route !== undefined) ?? '',
  );
  if (declared.length > 0) return !routes.some((route) => route.join('/').endsWith(declared.join('/')));
  const around = `${path} ${above.join(' ')}`.toLowerCase().replace(/[-_]/g, '');
  return !routes.some((route) => around.includes(route.at(-1)!.replace(/[-_]|s$/g, '')));
}
