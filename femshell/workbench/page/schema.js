// Reads the model's JSON Schema: what kind of field each key needs.

export const plain = (word) => String(word).trim().toLowerCase().replace("center", "centre").replace(/[- ]/g, "_");
export const isMap = (value) => value !== null && typeof value === "object" && !Array.isArray(value);

/** A key's value, in whatever letter case it was written. */
export function valueOf(data, key) {
  return isMap(data) ? Object.entries(data).find(([name]) => plain(name) === plain(key))?.[1] : undefined;
}

export class Schema {
  constructor(root) {
    this.root = root;
  }

  /** A member's, unless the data names a mesh file. */
  top(data) {
    const isMesh = valueOf(data, "member") === undefined && valueOf(valueOf(data, "mesh"), "file") !== undefined;
    return this.root.$defs[isMesh ? "MeshModel" : "Model"];
  }

  /** The alternatives that a key allows, but for null. */
  variants(node) {
    if (node.$ref) return this.variants(this.root.$defs[node.$ref.split("/").pop()]);
    const several = node.anyOf ?? node.oneOf;
    return several ? several.flatMap((each) => this.variants(each)) : node.type === "null" ? [] : [node];
  }

  describe(node) {
    const variants = this.variants(node);
    const wordsOf = (each) => each.enum ?? (each.const === undefined ? [] : [each.const]);
    const objects = variants.filter((each) => each.properties);
    const items = variants.find((each) => each.items)?.items;
    const inner = items && this.describe(items);
    const keys = Object.keys(objects[0]?.properties ?? {});
    return {
      objects,
      tag: objects.length > 1 && keys.find((key) => objects.every((each) => each.properties[key]?.const !== undefined)),
      list: inner?.objects.length ? items : null,
      flags: inner?.isChoice ? inner.words : null,
      map: variants.find((each) => isMap(each.additionalProperties)),
      words: variants.flatMap(wordsOf),
      isChoice: variants.every((each) => wordsOf(each).length),
      isSwitch: variants.every((each) => each.type === "boolean"),
      isText: variants.every((each) => each.type === "string"),
      measure: measureOf(node),
    };
  }
}

/** A fixed list, such as [x, y], has the measure that all of its items share. */
function measureOf(node) {
  const items = node.prefixItems?.map(measureOf);
  const shared = items?.every((each) => each?.name === items[0]?.name) ? items[0] : undefined;
  return node["x-measure"] ?? shared ?? node.anyOf?.map(measureOf).find(Boolean);
}

/** The schema of one value in a mapping, whose measure may depend on its key and on the mapping's owner. */
export function entryOf(map, key, owner) {
  const measure = map["x-measures"]?.[plain(key)];
  if (!measure) return map.additionalProperties;
  const keys = map["x-per-length-without"];
  const isSpread = keys.length > 0 && keys.every((each) => (valueOf(owner, each) ?? null) === null);
  return { ...map.additionalProperties, "x-measure": { ...measure, isSpread } };
}

/** The unit of a plain number of this measure. */
export function unitOf(measure, units) {
  if (!measure || !units || (!measure.force && !measure.length)) return "";
  if (measure.isSpread) return `${unitOf({ ...measure, isSpread: false }, units)} per ${units.length}`;
  if (measure.force === 1 && measure.length === -2) return units.stress;
  const length = measure.length ? units.length + ["", "", "²", "³", "⁴", "⁵", "⁶"][Math.abs(measure.length)] : "";
  return measure.force ? [units.force, length].filter(Boolean).join(measure.length < 0 ? "/" : " ") : length;
}
