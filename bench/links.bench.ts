// Fits the weights of src/trace/inferred/model.ts, leaving one repository out at a time.
import { cloneOf } from './clones.js';
import { fitChanges, LABELS } from './links/changes.js';
import { fitFiles } from './links/files.js';

const DATA_SETS = 'ArDoCo/ReplicationPackage-ICSE25_LiSSA-Toward-Generic-Traceability-Link-Recovery-through-RAG';

const clones = new Map<string, string>();
for (const repository of Object.keys(LABELS)) {
  const dir = cloneOf(repository);
  if (dir) clones.set(repository, dir);
}
if (clones.size > 1) await fitChanges(clones);

const dataSets = cloneOf(DATA_SETS);
if (dataSets) await fitFiles(dataSets);
