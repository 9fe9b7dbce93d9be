// One model at work for any number of threads.
#pragma once

#include <array>
#include <cotag/cotag.hpp>
#include <cstddef>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "passage.hpp"

namespace serve {

class Predictor {
 public:
  Predictor(const cotag::Context& context, cotag::Model model);

  // A model says "tags" for a layer that its seed gave no name. This names it as a project would.
  void name_first_layer();
  const std::vector<Layer>& layers() const { return layers_; }
  // The same for the same model.
  const std::string& version() const { return version_; }
  // Splits the text, and gives it every layer.
  Passage annotate(std::string_view text, bool with_confidence) const;
  // Every layer, on the words as they are.
  std::vector<Column> columns_for(const Passage& passage, bool with_confidence) const;

 private:
  struct Worker {
    cotag::Tagger tagger;
    size_t words_read = 0;
  };

  template <class Input>
  cotag::Annotated run(const Input& input, bool with_confidence) const;
  std::vector<Column> columns_of(const cotag::Annotated& annotated, const std::vector<Word>& words,
                                 bool with_confidence) const;

  const cotag::Context& context_;
  cotag::Model model_;
  std::vector<Layer> layers_;
  std::string version_;
  mutable std::mutex lending_;
  // Without and with confidences. The last to come back goes out first, so that few fill their memory of words.
  mutable std::array<std::vector<Worker>, 2> idle_;
};

}  // namespace serve
