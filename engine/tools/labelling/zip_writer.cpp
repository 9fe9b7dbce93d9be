#include "engine/tools/labelling/zip_writer.hpp"

#include <utility>
#include <vector>

#include "engine/formats/office/zip.hpp"
#include "engine/formats/stream/folder.hpp"

namespace cotag::labelling {
namespace {

class ZipWriter : public Writer {
 public:
  explicit ZipWriter(std::string folder) : folder_(std::move(folder)) {}

  void write(const Document& document, std::string& /*out*/) override {
    if (!writer_ || document.file != file_) {
      close();
      file_ = document.file;
      writer_ = make_writer({.format = document.original ? "same" : "tsv"});
      std::string name = without_compression(name_in_folder(file_, folder_));
      if (const std::string wanted = document.original ? extension_given_back(name) : "tsv";
          wanted != extension_of(name))
        name += "." + wanted;
      entries_.emplace_back(name, "");
    }
    writer_->write(document, entries_.back().second);
  }

  void finish(std::string& out) override {
    close();
    out += zipped(entries_);
  }

 private:
  void close() {
    if (writer_) writer_->finish(entries_.back().second);
  }

  std::string folder_;
  std::string file_;
  std::unique_ptr<Writer> writer_;
  std::vector<std::pair<std::string, std::string>> entries_;
};

}  // namespace

std::unique_ptr<Writer> make_zip_writer(std::string folder) {
  return std::make_unique<ZipWriter>(std::move(folder));
}

std::string extension_given_back(const std::string& path) {
  return extension_of(path) == "ods" ? "xlsx" : extension_of(path);
}

}  // namespace cotag::labelling
