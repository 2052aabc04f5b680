// One entry, so that the commands load all of this on first use and none of it otherwise.
export { bootstrap, type Draft } from './bootstrap/bootstrap.js';
export { writeRecord } from './bootstrap/already-drafted.js';
export { formatAll } from './fmt.js';
export { ACTION_PLACEHOLDER, initFiles, WORKFLOW_PATH } from './init.js';
export { newGate } from './new-gate.js';
export {
  freeInterfaceId,
  newComponent,
  newDocument,
  newInterface,
  type InterfaceKind,
  type NewNode,
} from './new-node.js';
export { createFiles, replaceFile } from './write.js';
