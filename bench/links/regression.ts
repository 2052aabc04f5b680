// Two small fits by Newton's method, with a little ridge.

const dot = (a: number[], b: number[]): number => a.reduce((sum, value, at) => sum + value * b[at]!, 0);

function solve(matrix: number[][], right: number[]): number[] {
  const rows = matrix.map((row, at) => [...row, right[at]!]);
  for (const [at, pivot] of rows.entries()) {
    for (const row of rows.filter((other) => other !== pivot)) {
      const factor = row[at]! / pivot[at]!;
      for (const column of row.keys()) row[column]! -= factor * pivot[column]!;
    }
  }
  return rows.map((row, at) => row.at(-1)! / row[at]!);
}

type AddTerm = (vector: number[], slope: number, curvature: number) => void;

function newton(size: number, ridge: number, addTerms: (weights: number[], add: AddTerm) => void): number[] {
  let weights = Array<number>(size).fill(0);
  for (let round = 0; round < 14; round++) {
    const gradient = weights.map((weight) => -ridge * weight);
    const hessian = weights.map((_, row) => weights.map((__, column) => (row === column ? ridge : 0)));
    addTerms(weights, (vector, slope, curvature) => {
      for (let row = 0; row < size; row++) {
        gradient[row]! += slope * vector[row]!;
        for (let column = 0; column < size; column++)
          hessian[row]![column]! += curvature * vector[row]! * vector[column]!;
      }
    });
    const step = solve(hessian, gradient);
    const damping = Math.min(1, 3 / Math.max(...step.map(Math.abs)));
    weights = weights.map((weight, at) => weight + damping * step[at]!);
  }
  return weights;
}

export interface Example<Name extends string> {
  evidence: Record<Name, number>;
  isRight: boolean;
  weight?: number;
}

const vectorOf = <Name extends string>(names: Name[], { evidence }: Example<Name>): number[] =>
  names.map((name) => evidence[name]);

function named<Name extends string>(names: Name[], weights: number[]): Record<Name, number> {
  return Object.fromEntries(names.map((name, at) => [name, Number(weights[at]!.toFixed(2))])) as Record<Name, number>;
}

/** Weights whose sum is the log of the odds that an example is right. */
export function fitChance<Name extends string>(examples: Example<Name>[]): Record<Name, number> {
  const names = Object.keys(examples[0]!.evidence) as Name[];
  const vectors = examples.map((example) => vectorOf(names, example));
  const weights = newton(names.length, 0.05, (current, add) => {
    for (const [at, { isRight, weight = 1 }] of examples.entries()) {
      const chance = 1 / (1 + Math.exp(-dot(current, vectors[at]!)));
      add(vectors[at]!, weight * (Number(isRight) - chance), weight * chance * (1 - chance));
    }
  });
  return named(names, weights);
}

/** Weights that put the right examples of each list first. */
export function fitRanking<Name extends string>(lists: Example<Name>[][]): Record<Name, number> {
  const names = Object.keys(lists[0]![0]!.evidence) as Name[];
  const weights = newton(names.length, 0.3, (current, add) => {
    for (const list of lists) {
      const rightOnes = list.filter(({ isRight }) => isRight).length;
      if (rightOnes === 0) continue;
      const vectors = list.map((example) => vectorOf(names, example));
      const odds = vectors.map((vector) => Math.exp(dot(current, vector)));
      const total = odds.reduce((sum, each) => sum + each);
      const mean = names.map((_, column) =>
        vectors.reduce((sum, vector, at) => sum + (vector[column]! * odds[at]!) / total, 0),
      );
      for (const [at, vector] of vectors.entries())
        add(vector, Number(list[at]!.isRight) / rightOnes - odds[at]! / total, odds[at]! / total);
      add(mean, 0, -1);
    }
  });
  return named(names, weights);
}

const BANDS = [0.15, 0.25, 0.4, 0.6, 0.8, 1];

/** How often the guesses of each confidence were right. */
export function printCalibration(guesses: { chance: number; isRight: boolean }[]): void {
  for (const [at, from] of BANDS.slice(0, -1).entries()) {
    const band = guesses.filter(({ chance }) => chance >= from && chance < BANDS[at + 1]!);
    const right = band.filter(({ isRight }) => isRight).length;
    if (band.length > 0)
      console.log(
        `    ${from} to ${BANDS[at + 1]}: ${right} of ${band.length} right (${Math.round((100 * right) / band.length)}%)`,
      );
  }
}
