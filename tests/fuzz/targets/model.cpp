// The model loader, and every layer's and tagger's. The checksum is made right first, or nothing would get past
// it.
#include "engine/core/model/model.hpp"

#include "engine/core/host/labeller.hpp"
#include "engine/core/layers/annotator.hpp"
#include "engine/formats/stream/reader.hpp"
#include "engine/formats/stream/writer.hpp"
#include "tests/fuzz/target.hpp"

using namespace cotag;

namespace {

void annotate_raw_text(const Model& model) {
  const ReadOptions raw{.expect = Expect::text,
                        .format = "text",
                        .tokenization = Tokenization::raw,
                        .token_habits = model.token_habits};
  Document document;
  open_reader_on_bytes(Runtime(1), "text", "Zoë parle du bac, 他走了 học sinh 7.", raw)->next(document);
  Annotator annotator(Runtime(1), model, {.confidence = true});
  annotator.annotate(document);
  for (const Annotation& layer : document.guesses)
    fuzz::require(layer.ids.size() == document.words.size(), "a value for each word in each layer");
  std::string written;
  make_writer({"conllu"})->write(document, written);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  constexpr size_t header = 28;
  constexpr size_t trailer = 8;
  static Registry registry(Runtime(1), {});
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  fuzz::refusal_of([&] { Model::load(Runtime(1), registry, bytes, "model"); });
  if (size < header + trailer) return 0;
  const FileKind kind{model_file_kind.magic, "model", 1 + (data[8] + 2U) % model_file_kind.version};
  const std::string sealed = seal(kind, bytes.substr(header, size - header - trailer));
  fuzz::refusal_of([&] {
    const Model model = Model::load(Runtime(1), registry, sealed, "model");
    Corpus text;
    for (const char* word : {"Mara", "opened", "the", "7", "Zoë", "."}) text.add_word(word);
    text.end_sentence();
    for (const NamedTagger& each : model.layers[0].taggers) {
      const Tagging prediction =
          Labeller(Runtime(1), each.tagger, {.confidence = true, .nbest = 2}).label(text);
      fuzz::require(prediction.tags.size() == text.token_count(), "a tag for each word");
    }
    annotate_raw_text(model);
  });
  return 0;
}
