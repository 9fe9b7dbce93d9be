// What a project gives its user: the bytes of a file.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/tools/labelling/project.hpp"

namespace cotag::labelling {

std::string model_file(Project& project);
// `format` is as --to takes it.
std::string labels_file(const Project& project, const std::string& format);
// What `tag` writes with the full model, but with the person's sentences, words, labels and dictionary held. In
// the format `same`, several files come as a zip.
std::string tagged_pool_file(Project& project, const std::string& format);

struct DownloadFormat {
  std::string_view name;
  std::string_view title;
  std::string extension;
};

// Those that make one file and have room for a tag.
std::vector<DownloadFormat> download_formats(const Texts& texts, bool of_pool);

// What a download in a format would lack. Finding out takes no training.
struct Losses {
  std::vector<std::string> layers;
  bool marks = false;   // which labels of the pool are the person's
  std::string refusal;  // why it cannot be written at all, as far as the labels and the pool's start show
};

Losses losses_of(const Project& project, bool of_pool, const std::string& format);

}  // namespace cotag::labelling
