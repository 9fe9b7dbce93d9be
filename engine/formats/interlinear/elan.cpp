// ELAN's .eaf.
#include "engine/formats/interlinear/elan_writer.hpp"
#include "engine/formats/parsing/markup.hpp"
#include "engine/formats/stream/format.hpp"

namespace cotag {
namespace {

constexpr std::string_view elan_root = "ANNOTATION_DOCUMENT";

std::string elan_announcement(const Input& input) {
  return xml_root(input) == elan_root ? "the root of its XML is ANNOTATION_DOCUMENT" : "";
}

class ElanParser : public TierParser {
 public:
  using TierParser::TierParser;

  bool add_more() override {
    if (TierParser::add_more()) return true;
    builder_.end_piece(
        [writer = writer_](const PieceWords& words, Splice& splice) { writer->finish(words, splice); });
    return false;
  }

 private:
  void parse(std::string_view text) override {
    read_tiers(text);
    forget_text();
  }

  void read_tiers(std::string_view text) {
    const Xml xml(input_, text, elan_root);
    *tiers_ = read_elan_tiers(input_, xml);
    begin_turns();
    if (!input_.gives_back) return;
    builder_.keep_passages_short();
    writer_ = std::make_shared<ElanWriter>(input_, xml, tiers_, voices_);
  }

  Annotate annotator(size_t voice, const ElanAnnotation& utterance,
                     const std::vector<const ElanAnnotation*>& words) override {
    return [writer = writer_, voice, &utterance, words](const PieceWords& found, Splice& /*splice*/) {
      writer->add(voice, utterance, words, found);
    };
  }

  std::shared_ptr<ElanWriter> writer_;
};

}  // namespace

extern const Format elan_format{"eaf",   "elan", "eaf", "ELAN", elan_announcement, make_parser<ElanParser>,
                                nullptr, false,  true};

}  // namespace cotag
