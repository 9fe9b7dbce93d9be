// How raw text is split, and how each layer does.
#include "engine/tools/report/sections.hpp"

namespace cotag::report {

Html splitting_line(const Findings& findings) {
  const Findings::Words& words = findings.words;
  if (!words.pool_is_raw || !words.f1 || !words.cost) return {};
  return html(
      "The pool is raw text. Splitting it into words {} gets {:.1f}% of them right, and costs the tags about "
      "{:.1f} points.",
      words.learned ? "as the seed does" : "by rules", *words.f1, *words.cost);
}

Html layers_section(const Findings& findings) {
  if (findings.layers.empty() || !findings.layers[0].from_text) return {};
  Html rows = html("<tr><th scope='row'>words</th><td>–</td><td>{}</td></tr>\n", bar(findings.words.f1));
  for (const Findings::Layer& layer : findings.layers)
    rows += html("<tr><th scope='row'>{}</th><td>{}</td><td>{}</td></tr>\n", name(layer.name),
                 figure(layer.on_words), bar(layer.from_text));
  return section(
      "Layers",
      html("Estimates from parts of the seed that were held out. From raw text, a word that is split wrongly "
           "counts as wrong in every layer."),
      table("Layers", "scores",
            html("<th class='words'>Layer</th><th>On the right words</th><th>From raw text</th>"), rows));
}

}  // namespace cotag::report
