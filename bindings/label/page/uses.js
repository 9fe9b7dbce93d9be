// How a word was labelled before, and its other uses in the pool.
import { counted, fill, inContext, make } from "./dom.js";
import { request } from "./server.js";

/**
 * Returns a summary for a screen reader.
 * @param {HTMLElement} holder @param {string} form @param {() => boolean} stillWanted @param {(use: Use) => void} open
 */
export async function showUses(holder, form, stillWanted, open) {
  /** @param {Use} use */
  const item = (use) =>
    use.id
      ? make("button", { title: "Open this answer", click: () => open(use) }, inContext(use))
      : inContext(use);
  /** @param {Use[]} uses */
  const listOf = (uses) => make("ul", { class: "uses" }, ...uses.map((use) => make("li", {}, item(use))));
  const { labelled, pool, pool_count } = await request("uses", { form });
  if (!stillWanted()) return "";
  const word = () => make("bdi", {}, form);
  fill(
    holder,
    make(
      "section",
      {},
      make("h2", {}, "How you labelled ", word()),
      labelled.length === 0 && make("p", { class: "soft" }, "You have not labelled it yet."),
      ...labelled.flatMap(({ label, count, uses }) => [
        make("h3", {}, make("bdi", {}, label), " ", make("span", { class: "soft" }, counted(count, "time"))),
        listOf(uses),
      ]),
    ),
    make("section", {}, make("h2", {}, word(), ` in the pool: ${counted(pool_count, "use")}`), listOf(pool)),
  );
  const before = labelled.map(({ label, count }) => `${label} ${counted(count, "time")}`).join(", ");
  return `${form}: ${before || "not labelled yet"}. ${counted(pool_count, "use")} in the pool.`;
}
