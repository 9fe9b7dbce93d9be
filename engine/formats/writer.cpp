#include "engine/formats/writer.hpp"

#include <algorithm>

#include "engine/base/error.hpp"

namespace cotag {
namespace {

class RowWriter : public Writer {
 public:
  explicit RowWriter(bool conllu) : conllu_(conllu) {}

  void write(const Passage& passage, const Prediction* prediction, std::string& out) override {
    for (uint32_t sentence = 0; sentence < passage.size(); ++sentence) {
      const auto& documents = passage.document_starts;
      if (conllu_ && std::binary_search(documents.begin(), documents.end(), sentence)) out += "# newdoc\n";
      const uint32_t first = passage.sentence_starts[sentence];
      for (uint32_t word = first; word < passage.sentence_starts[sentence + 1]; ++word) {
        std::string_view tag = passage.tag(word);
        if (prediction != nullptr) {
          tag = prediction->tags[word] == no_tag ? "" : prediction->tagset->name(prediction->tags[word]);
        }
        if (conllu_) out += std::to_string(word - first + 1) + "\t";
        out.append(passage.word(word)).append(conllu_ ? "\t_\t" : "\t").append(tag.empty() ? "_" : tag);
        out += conllu_ ? "\t_\t_\t_\t_\t_\t_\n" : "\n";
      }
      out += '\n';
    }
  }

 private:
  bool conllu_;
};

}  // namespace

std::string default_output_format(const std::string& output_path, const std::string& input_format) {
  return output_path.ends_with(".conllu") || (input_format == "conllu" && !output_path.ends_with(".tsv"))
             ? "conllu"
             : "tsv";
}

std::unique_ptr<Writer> make_writer(const WriteOptions& options) {
  if (options.format != "tsv" && options.format != "conllu")
    fail(Fault::usage, "unknown format '{}'.", options.format);
  return std::make_unique<RowWriter>(options.format == "conllu");
}

std::string format_corpus(const Corpus& corpus, const WriteOptions& options) {
  Passage passage;
  const auto store = [&](std::string_view text) {
    passage.text += text;
    return Passage::Slice{static_cast<uint32_t>(passage.text.size() - text.size()),
                          static_cast<uint32_t>(text.size())};
  };
  for (uint32_t token = 0; token < corpus.token_count(); ++token) {
    passage.words.push_back(store(corpus.written(token)));
    passage.tags.push_back(store(corpus.tag_name(token)));
  }
  const cotag_sentences raw = corpus.view().raw();
  passage.sentence_starts.assign(raw.sentence_starts, raw.sentence_starts + raw.sentence_count + 1);
  passage.document_starts.assign(raw.document_starts, raw.document_starts + raw.document_count);
  std::string out;
  make_writer(options)->write(passage, nullptr, out);
  return out;
}

}  // namespace cotag
