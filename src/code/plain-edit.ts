// Most edits show at a glance that they change code, and loading a grammar is much of a small review's time.

/** Languages whose comments start with a slash, and do not nest. */
const HAS_PLAIN_COMMENTS = /\.(?:[cm]?[jt]sx?|go|java|cs)$/;

/** Its lines without white space, blank lines and lines of comment, each with whether a comment may hold part of it. */
function* codeLines(text: string): Generator<{ code: string; isDoubtful: boolean }> {
  let mayBeInComment = false;
  for (const line of text.split('\n')) {
    const code = line.replace(/\s+/g, '');
    const isDoubtful = mayBeInComment || /\/[/*]/.test(line);
    if (line.includes('/*') || line.includes('*/'))
      mayBeInComment = line.lastIndexOf('/*') >= line.lastIndexOf('*/') - 1 && line.includes('/*');
    if (code !== '' && !(line.trimStart().startsWith('//') && !line.includes('*/'))) yield { code, isDoubtful };
  }
}

/** True only where it is certain: the first lines that differ are code, and do not differ in their wrapping alone. */
export function plainlyChangesCode(before: string, after: string, path: string): boolean {
  if (!HAS_PLAIN_COMMENTS.test(path)) return false;
  const earlier = codeLines(before);
  for (const now of codeLines(after)) {
    const { value: was, done } = earlier.next();
    if (done) return !now.isDoubtful;
    if (was.code === now.code) continue;
    return !was.isDoubtful && !now.isDoubtful && !was.code.startsWith(now.code) && !now.code.startsWith(was.code);
  }
  return false;
}
