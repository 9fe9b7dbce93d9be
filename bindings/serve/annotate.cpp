#include "annotate.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "offsets.hpp"

namespace serve {
namespace {

// A reply is some fifty times as long as its text.
constexpr size_t most_text_bytes = size_t{1} << 20U;

struct Quoted {
  std::string_view text;
};

// Building a tree of JSON values would take longer than the tagging does.
class Reply {
 public:
  Reply& operator<<(const char* syntax) {
    json_ += syntax;
    return *this;
  }
  Reply& operator<<(size_t number) {
    json_ += std::to_string(number);
    return *this;
  }
  Reply& operator<<(double confidence) {
    json_ += Json(std::round(confidence * 1e4) / 1e4).dump();
    return *this;
  }
  Reply& operator<<(Quoted quoted) {
    const auto is_plain = [](unsigned char byte) { return byte >= ' ' && byte != '"' && byte != '\\'; };
    if (std::ranges::all_of(quoted.text, is_plain)) {
      json_.append(1, '"').append(quoted.text).append(1, '"');
    } else {
      json_ += Json(quoted.text).dump();
    }
    return *this;
  }
  // Before an item of a list or an object.
  Reply& next() { return json_.back() == '[' || json_.back() == '{' ? *this : *this << ","; }
  std::string take() { return std::move(json_); }

 private:
  std::string json_;
};

void write_word(Reply& reply, const Passage& passage, size_t at, const Offsets& offsets, bool with_confidence) {
  const Word& word = passage.words[at];
  reply.next() << R"({"form":)" << Quoted{word.form} << R"(,"start":)" << offsets.of_byte(word.begin)
               << R"(,"end":)" << offsets.of_byte(word.end) << R"(,"layers":{)";
  for (const Column& column : passage.columns)
    reply.next() << Quoted{column.layer.name} << ":" << Quoted{column.values[at]};
  if (with_confidence) {
    reply << R"(},"confidences":{)";
    for (const Column& column : passage.columns)
      reply.next() << Quoted{column.layer.name} << ":" << column.confidences[at];
  }
  reply << "}}";
}

void check_request(const Models& models, const Json& request) {
  for (const auto& item : request.items()) {
    const std::string& key = item.key();
    if (key == "confidence" && !item.value().is_boolean()) reject(R"("confidence" takes true or false.)");
    if (key == "layer" && !item.value().is_string()) reject(R"("layer" takes the name of a layer.)");
  }
  if (!member(request, "text").is_string()) reject(R"(The request has no text. Send {"text": "..."}.)");
  if (text_at(request, "text").size() > most_text_bytes)
    reject("The text is over 1 MB. Send it in parts, or use cotag tag.");
  const std::string& wanted = text_at(request, "layer");
  if (wanted.empty() || models.empty() || find_layer(models.layers(), wanted) != nullptr) return;
  std::string names;
  for (const Layer& layer : models.layers()) names += (names.empty() ? "" : ", ") + layer.name;
  reject("There is no layer '" + wanted + "'. Choose from: " + names + ".");
}

}  // namespace

std::string annotate(const Models& models, const Json& request) {
  check_request(models, request);
  const std::string_view text = text_at(request, "text");
  const std::string& wanted = text_at(request, "layer");
  const bool with_confidence = request.value("confidence", false);
  const Passage passage = models.annotate(text, with_confidence);
  const Offsets offsets(text, Offsets::Unit::code_points);
  Reply reply;
  reply << R"({"sentences":[)";
  for (size_t sentence = 0; sentence < passage.sentence_count(); ++sentence) {
    const size_t first = passage.sentence_starts[sentence];
    const size_t end = passage.sentence_starts[sentence + 1];
    reply.next() << R"({"start":)" << offsets.of_byte(passage.words[first].begin) << R"(,"end":)"
                 << offsets.of_byte(passage.words[end - 1].end) << R"(,"words":[)";
    for (size_t at = first; at < end; ++at) write_word(reply, passage, at, offsets, with_confidence);
    reply << "]}";
  }
  reply << R"(],"spans":[)";
  for (const Column& column : passage.columns) {
    if (wanted.empty() ? !column.layer.has_spans() : column.layer.name != wanted) continue;
    for (const Mark& mark : passage.marks(column.layer.name)) {
      reply.next() << R"({"layer":)" << Quoted{column.layer.name} << R"(,"label":)" << Quoted{mark.label}
                   << R"(,"start":)" << offsets.of_byte(mark.begin) << R"(,"end":)" << offsets.of_byte(mark.end)
                   << R"(,"text":)" << Quoted{text.substr(mark.begin, mark.end - mark.begin)};
      if (with_confidence) reply << R"(,"confidence":)" << mark.confidence;
      reply << "}";
    }
  }
  reply << R"(],"model_version":)" << Quoted{models.version()} << "}";
  return reply.take();
}

}  // namespace serve
