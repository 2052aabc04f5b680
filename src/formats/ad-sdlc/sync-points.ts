// `doc-sync-points.yaml`: the copies of each document, and which documents should change together.
import * as z from 'zod';
import { looseList, looseText, looseTexts } from '../../parsing/data.js';
import type { Parser } from '../../parsing/parser.js';
import { folderOf, inFolder } from '../../model/paths.js';
import { readYaml, validated } from '../../parsing/yaml.js';

export const SYNC_POINTS = 'doc-sync-points.yaml';

interface SyncPoints {
  copies: string[];
  cascades: { trigger: string; review_required: string[] }[];
}

export const syncPoints: Parser<SyncPoints> = {
  name: 'ad-sdlc-sync-points',
  parse(text, path) {
    const { documents, cascade_rules: cascades } = validated(
      readYaml(text),
      z.object({
        documents: z.record(z.string(), z.record(z.string(), looseText)).catch({}),
        cascade_rules: looseList(z.object({ trigger: z.string(), review_required: looseTexts })),
      }),
    );
    const copies = Object.values(documents)
      .flatMap((places) => Object.entries(places))
      .flatMap(([key, file]) => (file && key.endsWith('_path') ? inFolder(folderOf(path), file) : []));
    return { copies, cascades };
  },
};
