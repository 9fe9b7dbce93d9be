#include "inception.hpp"

#include <algorithm>
#include <map>

#include "confirmed.hpp"
#include "xmi.hpp"

namespace serve::inception {
namespace {

constexpr const char* token_type = "de.tudarmstadt.ukp.dkpro.core.api.segmentation.type.Token";
constexpr const char* sentence_type = "de.tudarmstadt.ukp.dkpro.core.api.segmentation.type.Sentence";
constexpr const char* is_suggestion = "inception_internal_predicted";

// What a recommender is set to.
struct Target {
  Target(const Models& models, const std::string& named, const Json& request);

  std::string source_prefix(const Json& document) const {
    return "inception/" + project + "/" + type + "/" + feature + "/" +
           id_of(member(document, "userId"), "a document's userId") + "/";
  }
  std::string source(const Json& document) const {
    return source_prefix(document) + id_of(member(document, "documentId"), "a document's documentId");
  }

  std::string project;
  std::string type;
  std::string feature;
  std::string anchoring;
  Layer layer;
};

std::string in_lower_case(std::string text) {
  for (char& byte : text) byte = byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte;
  return text;
}

// By the names of DKPro's types, or else by that of the user's own.
Layer usual_layer(const Target& target, const std::vector<Layer>& known) {
  const std::string name = target.type.substr(target.type.rfind('.') + 1);
  if (name == "POS") {
    const bool is_fine = target.feature == "PosValue" && find_layer(known, "xpos") != nullptr;
    return {is_fine ? "xpos" : "upos", "tags"};
  }
  if (target.feature == "value") {
    if (name == "NamedEntity") return {"names", "spans"};
    if (name == "Lemma") return {"lemma", "rewrites"};
    if (name == "MorphologicalFeatures") return {"feats", "bundles"};
  }
  const std::string own = in_lower_case(target.feature == "value" ? name : name + "-" + target.feature);
  for (const std::string& wanted : {own, in_lower_case(target.feature), in_lower_case(name)}) {
    for (const Layer& layer : known) {
      if (in_lower_case(layer.name) == wanted) return {layer.name, layer.kind};
    }
  }
  return {own, target.anchoring == "singleToken" ? "tags" : "spans"};
}

Target::Target(const Models& models, const std::string& named, const Json& request) {
  const Json& metadata = member(request, "metadata");
  project = id_of(member(metadata, "projectId"), "metadata.projectId");
  type = text_at(metadata, "layer");
  feature = text_at(metadata, "feature");
  anchoring = text_at(metadata, "anchoringMode");
  if (type.empty() || feature.empty())
    reject("The request lacks metadata.layer or metadata.feature. Send it as INCEpTION does.");
  if (anchoring == "sentences" || type.ends_with(".Dependency"))
    reject("cotag labels words and spans, not sentences or relations. Choose another layer in INCEpTION.");
  const std::vector<Layer> known = models.layers();
  layer = usual_layer(*this, known);
  if (!named.empty()) layer.name = named;
  if (const Layer* same = find_layer(known, layer.name)) layer = {same->name, same->kind};
}

std::string name_of(const Json& document) { return "document " + member(document, "documentId").dump(); }

// INCEpTION's own sentences and tokens. None where its users mark characters, and so may not mean those.
Passage tokens_of(const Xmi& xmi, const Target& target) {
  Passage passage;
  if (target.anchoring == "characters") return passage;
  const std::vector<Xmi::Annotation> sentences = xmi.annotations(sentence_type);
  auto next = sentences.begin();
  for (const Xmi::Annotation& token : xmi.annotations(token_type)) {
    for (; next != sentences.end() && next->begin <= token.begin; ++next) passage.end_sentence();
    std::string form = on_one_line(xmi.text().substr(token.begin, token.end - token.begin));
    if (!form.empty()) passage.words.push_back({std::move(form), token.begin, token.end});
  }
  passage.end_sentence();
  return passage;
}

std::vector<Mark> accepted_marks(const Xmi& xmi, const Target& target) {
  std::vector<Mark> marks;
  for (const Xmi::Annotation& each : xmi.annotations(target.type, target.type.ends_with(".POS"))) {
    if (!each.feature("Governor").empty())
      reject("cotag labels words and spans, not relations. Choose another layer in INCEpTION.");
    if (each.feature(is_suggestion) != "true")
      marks.push_back({each.begin, each.end, each.feature(target.feature)});
  }
  return marks;
}

}  // namespace

Json predict(const Models& models, Ledger* ledger, const std::string& layer, const Json& request) {
  const Target target(models, layer, request);
  const Json& document = member(request, "document");
  const Xmi xmi(text_at(document, "xmi"), name_of(document));
  if (ledger == nullptr && find_layer(models.layers(), target.layer.name) == nullptr)
    reject("The model has no layer '" + target.layer.name + "'. Name one that it has at the end of the " +
           "recommender's address, as in inception/" + models.layers().at(0).name + "/.");
  // INCEpTION does not ask for a training once the last annotation is deleted, so this is the only sign.
  if (ledger != nullptr && accepted_marks(xmi, target).empty() &&
      !ledger->read(target.source(document)).is_null())
    ledger->write({{target.source(document), {}}});
  Passage passage = tokens_of(xmi, target);
  passage.words.empty() ? void(passage = models.annotate(xmi.text(), true)) : models.annotate_words(passage);
  const std::string score = target.feature + "_score";
  const bool has_score = text_at(request, "typeSystem").find(">" + score + "<") != std::string::npos;
  std::vector<Xmi::Addition> additions;
  for (const Mark& mark : passage.marks(target.layer.name)) {
    additions.push_back({mark.begin, mark.end, {{target.feature, mark.label}, {is_suggestion, "true"}}});
    if (has_score) additions.back().features.emplace_back(score, Json(mark.confidence).dump());
  }
  return {{"document", xmi.with(target.type, additions)}};
}

void train(const Models& models, Ledger& ledger, const std::string& layer, const Json& request) {
  const Target target(models, layer, request);
  const Json& documents = member(request, "documents");
  if (!documents.is_array()) reject("The request lacks documents. Send it as INCEpTION does.");
  if (!target.layer.is_closed() && models.project_layers.empty())
    reject("Lemmas and features are learned beside parts of speech. Add a recommender for those first.");
  // It sends all of a user's documents that have any such annotation, so the others have none any more.
  std::map<std::string, Ledger::Entry> entries;
  for (const Json& document : documents) {
    for (const std::string& source : ledger.sources(target.source_prefix(document))) entries[source];
  }
  for (const Json& document : documents) {
    const Xmi xmi(text_at(document, "xmi"), name_of(document));
    Passage passage = tokens_of(xmi, target);
    Confirmation confirmation{{{target.layer, accepted_marks(xmi, target)}}, false, !passage.words.empty()};
    if (confirmation.markings[0].marks.empty()) continue;
    if (passage.words.empty()) passage = models.annotate(xmi.text(), false);
    entries[target.source(document)] = {labelled_sentences(xmi.text(), passage, std::move(confirmation))};
  }
  ledger.write(entries);
}

}  // namespace serve::inception
