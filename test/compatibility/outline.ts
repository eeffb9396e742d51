/** Wording may change, and these say nothing that the rest of a path does not. */
const PROSE = ['description', 'summary', 'title'];
const SILENT_STEPS = ['properties', 'content', 'schema'];

/**
 * A JSON document as one line for each place in it, so that a difference says where it is. A schema of several fields
 * that has been seen already is named by its first place.
 */
export function outline(document: object): string[] {
  const firstPlaces = new Map<string, string>();
  const visit = (value: object, path: string[]): string[] => {
    const place = path.filter((step) => !SILENT_STEPS.includes(step)).join(' ');
    const entries = Object.entries(value).filter(
      ([key, item]) => !(PROSE.includes(key) && typeof item === 'string'),
    );
    if (Object.keys((value as { properties?: object }).properties ?? {}).length > 2) {
      const text = JSON.stringify(entries);
      if (firstPlaces.has(text)) return [`${place}: as ${firstPlaces.get(text)}`];
      firstPlaces.set(text, place);
    }
    const facts = entries.flatMap(([key, item]) => {
      const plain = plainValue(item);
      return plain === undefined ? [] : [`${key}=${plain}`];
    });
    const inner = entries.filter(([, item]) => plainValue(item) === undefined);
    return [
      ...(facts.length > 0 ? [`${place}: ${facts.join(' ')}`] : []),
      ...inner.flatMap(([key, item]) => visit(item, [...path, key])),
    ];
  };
  return visit(document, []);
}

/** Undefined for what needs lines of its own. */
function plainValue(value: unknown): string | undefined {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (!Array.isArray(value)) return Object.keys(value).length === 0 ? '{}' : undefined;
  const items = value.map((item) => item?.const ?? item);
  return items.every((item) => typeof item !== 'object') ? `[${items.join(', ')}]` : undefined;
}
