import { InputError } from "../../engine/errors.ts";
import { merged, NO_NAMING, renamed, type Naming } from "../clusters/naming.ts";

// In a link, `name.2=Big%20spenders` names cluster 2, and `merges=3:2,5:2` has clusters 3 and 5 join it.

export function namingFields({ names, merges }: Naming): Record<string, string | undefined> {
  const pairs = Object.entries(merges).map((pair) => pair.join(":"));
  return {
    merges: pairs.join(",") || undefined,
    ...Object.fromEntries(Object.entries(names).map(([cluster, name]) => [`name.${cluster}`, name])),
  };
}

/** The naming in a link's fields, if there is one, and the other fields. */
export function takeNaming({
  merges,
  ...fields
}: Record<string, string>): [Naming | undefined, Record<string, string>] {
  let naming = NO_NAMING;
  for (const pair of merges ? merges.split(",") : []) {
    const [, from, into] = /^(\d{1,4}):(\d{1,4})$/.exec(pair) ?? [];
    if (!from) throw new InputError(`${JSON.stringify(pair.slice(0, 40))} is not a merge of two clusters.`);
    naming = merged(naming, Number(from), Number(into));
  }
  for (const [field, name] of Object.entries(fields)) {
    const [, cluster] = /^name\.(\d{1,4})$/.exec(field) ?? [];
    if (!cluster) continue;
    naming = renamed(naming, Number(cluster), name);
    delete fields[field];
  }
  return [naming === NO_NAMING ? undefined : naming, fields];
}
