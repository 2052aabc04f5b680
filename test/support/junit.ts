export const FAILURE = '<failure message="expected 30"/>';

export const testcase = (classname: string, name: string, inside = ''): string =>
  `<testcase classname="${classname}" name="${name}">${inside}</testcase>`;

export const junitOf = (...cases: string[]): string =>
  `<?xml version="1.0"?>\n<testsuites>\n<testsuite name="all">\n${cases.join('\n')}\n</testsuite>\n</testsuites>\n`;
