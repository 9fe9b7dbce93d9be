// Copying a corpus that may be as large as a pool.
#pragma once

#include "engine/base/runtime.hpp"
#include "engine/corpus/corpus.hpp"

namespace cotag {

// Appends all of `part` to `whole`, with its documents, and can be cancelled meanwhile.
inline void gather(const Runtime& runtime, const Corpus& part, Corpus& whole) {
  if (whole.view().document_count() > 0) whole.begin_document();
  const Sentences text = part.view();
  for (uint32_t sentence = 0, document = 0; sentence < text.size(); ++sentence) {
    runtime.stop_if_cancelled();
    if (document < text.document_count() && text.document_start(document) == sentence) {
      whole.begin_document();
      ++document;
    }
    whole.append(part, sentence);
  }
}

}  // namespace cotag
