// Prints the imports between the files of src/, as the gates see them. imports.bench.ts bundles and times it.
import { importsOf } from '../src/code/imports/index.js';
import { ParseCache } from '../src/parsing/parse-cache.js';
import { Repository } from '../src/git/repository.js';

const snapshot = await (await Repository.open('.')).current();
const sources = [...snapshot.files.keys()].filter((path) => path.startsWith('src/'));
const { imports } = await importsOf({ snapshot, cache: new ParseCache() }, sources);
console.log(JSON.stringify(imports.flatMap(({ path, targets }) => targets.map((target) => `${path} ${target}`))));
