const SEVERAL_TARGETS =
  /\[([^[\]>\n]{1,250}->)((?:[^[\]>,\n]{1,250}~\d{1,9}\s*,){1,50}[^[\]>,\n]{1,250})(>>[^\]\n]{0,100})?\]/g;

/** OpenFastTrace's `[impl->a~b~1, a~c~1]` stands for one tag for each item. */
export const withSingleTargets = (text: string): string =>
  text.replace(SEVERAL_TARGETS, (_, source: string, targets: string, needs: string = '') =>
    targets
      .split(',')
      .map((target) => `[${source}${target.trim()}${needs}]`)
      .join(' '),
  );
