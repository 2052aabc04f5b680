import * as z from 'zod';
import type { People, Permission } from '../../model/pull-request.js';
import type { Api } from './api.js';
import { nothingOn } from './errors.js';

const PERMISSIONS: Record<string, Permission> = {
  admin: 'admin',
  maintain: 'write',
  write: 'write',
  triage: 'read',
  read: 'read',
};

/** Asks GitHub about people, each question once. */
export function peopleOf(api: Api, repoName: string): People {
  const answers = new Map<string, Promise<unknown>>();
  function ask<T>(schema: z.ZodType<T>, path: string, ...meansNothing: number[]): Promise<T | undefined> {
    if (!answers.has(path)) answers.set(path, api.get(schema, path).catch(nothingOn(...meansNothing)));
    return answers.get(path) as Promise<T | undefined>;
  }

  return {
    async permission(login) {
      const path = `/repos/${repoName}/collaborators/${encodeURIComponent(login)}/permission`;
      // A fork's token may not be allowed to ask. Then nobody has a right, and the rest of the review stands.
      const answer = await ask(z.object({ permission: z.string() }), path, 403, 404);
      return PERMISSIONS[answer?.permission ?? ''] ?? 'none';
    },

    async isTeamMember(team, login) {
      const [, org, slug] = /^([\w-]+)\/(\w[\w.-]*)$/.exec(team) ?? [];
      if (!slug) return undefined;
      const path = `/orgs/${org}/teams/${slug}`;
      const membershipPath = `${path}/memberships/${encodeURIComponent(login)}`;
      const membership = await ask(z.object({ state: z.string() }), membershipPath, 403, 404);
      if (membership) return membership.state === 'active';
      // The same 404 stands for "not a member" and for "no team that you may see".
      return (await ask(z.object({}), path, 403, 404)) ? false : undefined;
    },
  };
}

export async function canWrite(people: People, login: string): Promise<boolean> {
  return ['admin', 'write'].includes(await people.permission(login));
}
