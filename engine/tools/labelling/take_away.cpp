#include "engine/tools/labelling/take_away.hpp"

#include <algorithm>
#include <span>
#include <tuple>
#include <utility>

#include "engine/core/base/error.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/core/text/characters.hpp"
#include "engine/core/text/splitting/habits.hpp"
#include "engine/formats/stream/folder.hpp"
#include "engine/formats/stream/format.hpp"
#include "engine/tools/labelling/corpus/held_tagger.hpp"
#include "engine/tools/labelling/overlay.hpp"
#include "engine/tools/labelling/zip_writer.hpp"

namespace cotag::labelling {
namespace {

constexpr std::string_view same_format = "same";

// A writer speaks of the command line, which the person who downloads has not used.
template <class Write>
std::string in_plain_terms(const std::string& format, const Write& write) {
  try {
    return write();
  } catch (const Error& error) {
    const std::string message = error.what();
    const std::string option = "--to " + format;
    const size_t at = message.find(option);
    if (at == npos) throw;
    if (format == same_format && has(message, "finds no room"))
      fail(Fault::usage, "the files of this pool have no room for labels. Choose another format.");
    const std::string rest = message.substr(at + option.size());
    fail(Fault::usage, "this format{}. Choose another, such as {}.", rest.substr(0, rest.rfind(". Use ")),
         format_named("jsonl", "").title);
  }
}

// As it is spelled in messages.
std::string name_of_format(const std::string& format) {
  return std::string(ascii_lower(format) == same_format ? same_format : format_named(format, "--to").name);
}

std::string written_labels(const Labels& labels, const Answers& answers, const std::string& format) {
  const std::string name(format_named(format, "--to").name);
  Document document = document_of_labels(answers, labels.first_layer(), name == "conllu");
  // Between tabs, only a model's further layers get columns.
  for (const LayerSpec& layer : name == "tsv" ? labels.plan() : std::vector<LayerSpec>()) {
    Annotation& values = document.guesses.emplace_back(document.column(layer.name));
    values.kind = layer.kind;
    values.ids.resize(document.words.size());
  }
  return in_plain_terms(name, [&] {
    std::string bytes;
    const auto writer = make_writer({.format = name, .marks = name == "conllu", .gathers = true});
    writer->write(document, bytes);
    writer->finish(bytes);
    return bytes;
  });
}

// In a file of interlinear text they would be one more line under each sentence.
bool has_marks(const Labels& labels, const std::string& format) {
  return format != same_format || !labels.first().has_morphemes();
}

bool has_several_files(const Texts& texts) {
  return texts.pool_files.size() > 1 || is_folder(texts.pool_files[0].path);
}

// As `tag` reads it for that format.
std::unique_ptr<Reader> open_pool_file(const Resources& resources, Texts::PoolFile file,
                                       const std::string& format) {
  file.reading.gives_back = format_to_give_back(format, "");
  file.reading.names_documents = format == "vrt" || resources.texts.pool_files.size() > 1;
  return open_reader(resources.runtime.silent(), file.path, file.reading);
}

// The first passages up to one with words, and whether they are all that the file has.
std::pair<std::vector<Document>, bool> start_of_pool(const Resources& resources, const std::string& format) {
  Texts::PoolFile file = resources.texts.pool_files[0];
  file.path = input_files(resources.runtime.silent(), file.path).at(0);
  const auto reader = open_pool_file(resources, file, format);
  std::vector<Document> start;
  bool has_words = false;
  for (Document document; reader->next(document); start.push_back(std::exchange(document, {}))) {
    if (has_words && document.size() > 0) return {start, false};
    has_words = has_words || document.size() > 0;
  }
  return {start, true};
}

// A value of the layer's kind, and another.
std::string specimen(const LayerSpec& layer, bool is_other) {
  const char* start = layer.kind == kinds::spans ? "B-" : layer.kind == kinds::bundles ? "F=" : "";
  return std::string(start) + (is_other ? "Y" : "X");
}

}  // namespace

std::string model_file(Project& project) {
  return project.full_model(*project.state().labels)->save(project.resources().runtime);
}

std::string labels_file(const Project& project, const std::string& format) {
  const std::shared_ptr<const Labels> labels = project.state().labels;
  if (labels->count() == 0) fail(Fault::usage, "there are no labels yet. Label a sentence first.");
  return written_labels(*labels, labels->answers, format);
}

std::string tagged_pool_file(Project& project, const std::string& named) {
  const std::string format = name_of_format(named);
  const Texts& texts = project.resources().texts;
  const Runtime runtime = project.resources().runtime.silent();
  const std::shared_ptr<const Labels> labels = project.state().labels;
  const auto writer = format == same_format && has_several_files(texts)
                          ? make_zip_writer(project.folder())
                          : make_writer({.format = format, .gathers = has_several_files(texts)});
  const std::shared_ptr<const Model> model = project.full_model(*labels);
  WordFinder finder(runtime, model->splitting);
  HeldTagger tagger(runtime, model.get(), labels->change, *labels, false);
  Overlay overlay(*labels, texts.pool);
  return in_plain_terms(format, [&] {
    std::string bytes;
    for (auto [path, how] : texts.pool_files) {
      how.token_habits = model->token_habits;
      if (how.tokenization == Tokenization::detect && Habits::has_spaced_words(how.token_habits))
        how.tokenization = Tokenization::raw;
      for (const Layer& layer : model->layers) how.layers.push_back(layer.name);
      const auto reader = open_pool_file(project.resources(), {path, how}, format);
      for (Document document; reader->next(document);) {
        runtime.stop_if_cancelled();
        finder.split(document);
        overlay.split(document);
        const std::vector<Annotation> held = overlay.held(document);
        document.guesses = tagger.tag(document, held);
        if (has_marks(*labels, format)) mark_labels(held, document);
        writer->write(document, bytes);
      }
    }
    writer->finish(bytes);
    return bytes;
  });
}

std::vector<DownloadFormat> download_formats(const Texts& texts, bool of_pool) {
  std::vector<DownloadFormat> found;
  if (of_pool)
    found.push_back({same_format, "As it was given",
                     has_several_files(texts) ? "zip" : extension_given_back(texts.pool_files[0].path)});
  for (const Format* format : formats()) {
    // Plain text has no room for a tag, and brat takes two files.
    if (format->writer != nullptr && !is_among(format->name, "text brat"))
      found.push_back({format->name, format->title, usual_extension(std::string(format->name))});
  }
  return found;
}

// A format lacks a layer if its values make no difference to the bytes.
Losses losses_of(const Project& project, bool of_pool, const std::string& named) {
  const std::shared_ptr<const Labels> labels = project.state().labels;
  const std::string format = name_of_format(named);
  std::vector<LayerSpec> layers = labels->plan();
  if (of_pool) layers.push_back({labelled_column});
  std::vector<Document> start;
  bool is_whole = false;
  const auto sample_of_labels = [&](const LayerSpec* changed) {
    Word word{.form = "w"};
    for (const LayerSpec& layer : layers) word.labels[layer.name] = specimen(layer, &layer == changed);
    return written_labels(*labels, {std::make_shared<const Answer>(Answer{{true, {word}}})}, format);
  };
  const auto sample_of_pool = [&](const LayerSpec* changed) {
    const bool is_table =
        format == same_format && has_several_files(project.resources().texts) && !start.at(0).original;
    const auto writer = make_writer({.format = is_table ? "tsv" : format});
    std::string bytes;
    for (Document& document : start) {
      document.guesses.clear();
      for (const LayerSpec& layer : layers) {
        Annotation values(layer.name);
        values.kind = layer.kind;
        values.ids.assign(document.words.size(), values.names.intern(specimen(layer, &layer == changed)));
        &layer == &layers.back() ? add_marks(std::move(values), document)
                                 : document.guesses.push_back(std::move(values));
      }
      writer->write(document, bytes);
    }
    if (is_whole || format != same_format) writer->finish(bytes);
    return bytes;
  };
  const auto sample = [&](const LayerSpec* changed) {
    return of_pool ? in_plain_terms(format, [&] { return sample_of_pool(changed); })
                   : sample_of_labels(changed);
  };
  Losses losses;
  try {
    if (of_pool) std::tie(start, is_whole) = start_of_pool(project.resources(), format);
    const std::string usual = sample(nullptr);
    // A long workbook shows nothing until its end, and holds all.
    for (const LayerSpec& layer : usual.empty() ? std::span<const LayerSpec>() : layers) {
      if (sample(&layer) != usual) continue;
      of_pool&&& layer == &layers.back() ? void(losses.marks = true) : losses.layers.push_back(layer.name);
    }
    losses.marks = losses.marks || !has_marks(*labels, format);
    if (labels->count() > 0 && format != same_format) written_labels(*labels, labels->answers, format);
  } catch (const Error& error) {
    project.resources().runtime.stop_if_cancelled();
    losses.refusal = error.what();
  }
  return losses;
}

}  // namespace cotag::labelling
