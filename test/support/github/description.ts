// GitHub's own descriptions of its REST API, webhooks and GraphQL schema, as Octokit publishes them under the MIT licence.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSchema, parse, validate } from 'graphql';
import { once } from '../../../src/model/collections.js';
import { PROJECT_ROOT } from '../repo.js';
import { DescribedValues } from './described-values.js';

const FOLDER = join(PROJECT_ROOT, 'node_modules/.cache/github-description');
const read = (name: string) => readFileSync(join(FOLDER, name), 'utf8');
const jsonSchemaOf = (part: any) => part?.content?.['application/json']?.schema;

/** GitHub serves it, and names it in the `Location` of a renamed repository, but does not describe it. */
const BY_ID = /^\/repositories\/\d+$/;

export class Description {
  private readonly document = JSON.parse(read('rest.json'));
  private readonly values = new DescribedValues(this.document);
  private readonly graphql = once(() => buildSchema(read('schema.graphql'), { assumeValid: true }));
  /** The most literal first, so that `/issues/comments` is not taken for an issue's number. */
  private readonly paths = Object.keys(this.document.paths)
    .sort((a, b) => a.split('{').length - b.split('{').length || b.length - a.length)
    .map((template) => {
      const source = template.replace(/(?<=(?:contents|matching-refs)\/)\{\w+\}$/, '.+').replace(/\{[^}]+\}/g, '[^/]+');
      return { template, pattern: new RegExp(`^${source}$`) };
    });

  requestFaults(method: string, path: string, query: URLSearchParams, body: any): string[] {
    if (path === '/graphql') return validate(this.graphql(), parse(body.query)).map(({ message }) => message);
    const operation = this.operation(method, path);
    if (!operation) return ['there is no such operation'];
    const faults = operation.deprecated ? ['it is deprecated'] : [];
    const parameters: any[] = (operation.parameters ?? []).map((each: object) => this.values.resolve(each));
    for (const [name, text] of query) {
      const schema = parameters.find((each) => each.in === 'query' && each.name === name)?.schema;
      if (!schema) faults.push(`it takes no parameter ${name}`);
      else faults.push(...this.values.faults(schema, schema.type === 'integer' ? Number(text) : text));
    }
    const schema = jsonSchemaOf(operation.requestBody);
    if (body === undefined) return operation.requestBody?.required ? [...faults, 'it needs a body'] : faults;
    return [...faults, ...(schema ? this.values.faults(schema, body) : ['it takes no body'])];
  }

  /** The reply with every required field, and what is wrong with it. */
  reply(method: string, path: string, status: number, value: unknown): [unknown, string[]] {
    const responses = this.operation(method, path)?.responses;
    // Any operation can be refused for its token or for a limit, and few say so.
    if (!responses || (status >= 300 && !responses[status])) return [value, []];
    if (!responses[status]) return [value, [`it never answers ${status}`]];
    const schema = jsonSchemaOf(this.values.resolve(responses[status]));
    return schema ? this.values.conformed(schema, value) : [value, []];
  }

  webhook(event: string, payload: any): [object, string[]] {
    const hook = this.document['x-webhooks'][[event, payload.action].filter(Boolean).join('-').replaceAll('_', '-')];
    return hook
      ? this.values.conformed(jsonSchemaOf(hook.post.requestBody), payload)
      : [payload, ['there is no such event']];
  }

  /** The permission that an App needs to subscribe to an event, which the description gives in prose. */
  permissionForEvent(event: string): string | undefined {
    const hooks = Object.values<any>(this.document['x-webhooks']).map(({ post }) => post);
    const { summary } = hooks.find((hook) => hook['x-github'].subcategory === event);
    const words = /read-level access for the "(.+?)"/.exec(summary)?.[1];
    return words?.replace('Commit ', '').toLowerCase().replaceAll(' ', '_');
  }

  private operation(method: string, path: string): any {
    const described = BY_ID.test(path) ? '/repos/owner/name' : path;
    const operationOf = (template: string) => this.document.paths[template][method.toLowerCase()];
    const found = this.paths.find(({ template, pattern }) => pattern.test(described) && operationOf(template));
    return found && operationOf(found.template);
  }
}

export const hasDescription = once(() => {
  const isThere = ['rest.json', 'schema.graphql'].every((name) => existsSync(join(FOLDER, name)));
  if (!isThere)
    console.warn("Not checked against GitHub's description: run `node scripts/get-github-description.mjs`.");
  return isThere;
});

export const description = once(() => (hasDescription() ? new Description() : undefined));
