// The fields for a further layer: its name, its kind and its first tags.
import { make } from "./dom.js";
import { aboutKinds, isTyped, newLayer, typedTags, wellKnown, withKeys } from "./tagsets.js";

export class LayerForm {
  #name = make("input", {
    "aria-label": "Name of a new layer",
    placeholder: "One word, such as animacy",
    dir: "auto",
  });
  #kind = make(
    "select",
    { "aria-label": "Kind of the new layer" },
    ...Object.entries(aboutKinds).map(([value, about]) => make("option", { value }, about)),
  );
  #tags = make("input", {
    "aria-label": "Tags of the new layer",
    placeholder: "Its tags, such as anim, inan",
    dir: "auto",
  });
  element = make(
    "fieldset",
    { class: "layer-form", input: () => this.#fit() },
    make("legend", {}, "A layer of your own"),
    make("p", { class: "tools" }, this.#name, this.#kind, this.#tags),
  );

  #layer() {
    return newLayer(this.#name.value.trim(), /** @type {Kind} */ (this.#kind.value));
  }

  #fit() {
    const layer = this.#layer();
    this.#kind.disabled = wellKnown.has(layer.name);
    this.#tags.disabled = isTyped(layer);
    this.#tags.required = layer.name !== "";
  }

  /** The layer to add, if one is named. @returns {Layer[]} */
  layers() {
    const layer = this.#layer();
    if (!layer.name) return [];
    return [{ ...layer, tags: isTyped(layer) ? [] : withKeys(typedTags(this.#tags.value)) }];
  }
}
