import type { ChangeSet } from '../change/change-set.js';
import { handleOf, ownerSources, type OwnerSource, type OwnedFile } from '../graph/owners.js';
import { quoted, quotedList } from '../model/finding.js';
import type { People, Permission } from '../model/pull-request.js';

export const isSamePerson = (a: string, b: string | undefined): boolean => a.toLowerCase() === b?.toLowerCase();

/** Who counts as an owner: by the target branch's components, else its CODEOWNERS, else anyone with write permission. */
export class Authority {
  private readonly answers = new Map<string, Promise<unknown>>();

  constructor(
    private readonly change: ChangeSet,
    private readonly people: People,
  ) {}

  permission(login: string): Promise<Permission> {
    return this.askOnce(login, () => this.people.permission(login));
  }

  /** As on GitHub, being named gives nothing to someone who cannot write. */
  async isOwner(login: string, subject: OwnedFile): Promise<boolean> {
    if (!['admin', 'write'].includes(await this.permission(login))) return false;
    const handles = await this.handlesFor(subject, login);
    const matches = await Promise.all(handles.map((handle) => this.isNamedBy(handle, login)));
    return handles.length === 0 || matches.includes(true);
  }

  async describeOwners(subject: OwnedFile): Promise<string> {
    const handles = await this.handlesFor(subject, this.change.pullRequest.author ?? '');
    const names = handles.map((handle) => `@${handle}`);
    return names.length > 0 ? quotedList(names, 3, 'or') : 'someone with write permission';
  }

  /** The names of the first source that has any we can resolve. Asking about `login` tells whether a team can be read. */
  private async handlesFor(subject: OwnedFile, login: string): Promise<string[]> {
    const sources = await ownerSources(this.change.policy, subject);
    for (const [index, source] of sources.entries()) {
      const handles = source.owners.flatMap((owner) => handleOf(owner) ?? []);
      const answers = await Promise.all(handles.map((handle) => this.isNamedBy(handle, login)));
      const resolved = handles.filter((_, each) => answers[each] !== undefined);
      if (resolved.length > 0) return resolved;
      this.noteGivingWay(source, sources[index + 1]);
    }
    return [];
  }

  private async isNamedBy(handle: string, login: string): Promise<boolean | undefined> {
    if (!handle.includes('/')) return isSamePerson(handle, login);
    return this.askOnce(`${handle} ${login}`, () => this.people.isTeamMember(handle, login));
  }

  private noteGivingWay({ name, owners }: OwnerSource, next: OwnerSource | undefined): void {
    const successor = next ? `${next.name} decides` : 'anyone with write permission counts as an owner';
    this.change.notes.add(`The owners in ${quoted(name)} (${quotedList(owners)}) cannot be resolved, so ${successor}.`);
  }

  private askOnce<T>(question: string, ask: () => Promise<T>): Promise<T> {
    const key = question.toLowerCase();
    if (!this.answers.has(key)) this.answers.set(key, ask());
    return this.answers.get(key) as Promise<T>;
  }
}
