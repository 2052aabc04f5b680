import { isSpec } from '../graph/components.js';
import { findNode } from '../graph/find.js';
import type { Intent } from '../graph/intent.js';
import type { Node } from '../model/graph.js';

/** Throws `CannotJudge` when the name fits no spec, or several. */
export const findSpec = ({ graph }: Intent, name: string): Node => findNode(graph, name, 'spec', isSpec);
