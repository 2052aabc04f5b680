import { code } from '../change.js';
import { atOption, type ProtoContext } from './context.js';
import type { Element, ProtoFile } from './model.js';

/** The options that name or shape generated code, with their defaults. */
const FILE_OPTIONS = {
  cc_enable_arenas: 'true',
  cc_generic_services: 'false',
  csharp_namespace: '',
  go_package: '',
  java_generic_services: 'false',
  java_multiple_files: 'false',
  java_outer_classname: '',
  java_package: '',
  objc_class_prefix: '',
  optimize_for: 'SPEED',
  php_class_prefix: '',
  php_metadata_namespace: '',
  php_namespace: '',
  py_generic_services: 'false',
  ruby_package: '',
  swift_prefix: '',
};

/** By kind and name within the package, so that a changed package is one change. */
function definitionsIn(file: ProtoFile): Map<string, { element: Element; kind: string }> {
  const lists = {
    message: file.messages.filter((each) => !each.isMapEntry),
    enum: file.enums,
    service: file.services,
    extension: file.extensions,
  };
  const entries = Object.entries<Element[]>(lists).flatMap(([kind, list]) =>
    list.map((element) => ({ element, kind })),
  );
  return new Map(entries.map((entry) => [`${entry.kind} ${localName(entry.element, file)}`, entry]));
}

const localName = ({ fullName }: Element, file: ProtoFile): string =>
  fullName.slice(file.fullName ? file.fullName.length + 1 : 0);

function compareDefinitions(context: ProtoContext, before: ProtoFile, after: ProtoFile): void {
  const [was, is] = [definitionsIn(before), definitionsIn(after)];
  for (const [key, { element, kind }] of was) {
    const parent = element.parent === before ? after : is.get(`message ${localName(element.parent!, before)}`)?.element;
    // What lay within a removed message went with it.
    if (is.has(key) || !parent) continue;
    const movedTo = context.after.types.get(element.fullName)?.path;
    const what = movedTo && movedTo !== after.path ? `moved to ${code(movedTo)}` : 'was removed';
    context.note('proto-definition-removed', `The ${kind} ${code(element.fullName)} ${what}.`, parent);
  }
  for (const [key, { element, kind }] of is) {
    const isOutermost = element.parent === after || was.has(`message ${localName(element.parent!, after)}`);
    if (!was.has(key) && isOutermost) context.noteAdded(`The ${kind} ${code(element.fullName)}`, element);
  }
}

export function compareFile(context: ProtoContext, before: ProtoFile, after: ProtoFile): void {
  const { path } = after;
  const changed = (what: string, from: string, to: string): string =>
    `The ${what} changed from ${code(from)} to ${code(to)}.`;
  if (before.fullName !== after.fullName) {
    context.note('proto-package-changed', changed('package', before.fullName, after.fullName), {
      path,
      line: after.packageLine,
    });
  }
  if (before.syntax !== after.syntax)
    context.note('proto-syntax-changed', changed('syntax', before.syntax, after.syntax), {
      path,
      line: after.syntaxLine,
    });
  for (const [option, usual] of Object.entries(FILE_OPTIONS)) {
    const [was, is] = [before.options.get(option)?.value ?? usual, after.options.get(option)?.value ?? usual];
    if (was !== is)
      context.note('proto-file-option-changed', changed(`option ${code(option)}`, was, is), atOption(after, option));
  }
  compareDefinitions(context, before, after);
}
