// Commands, and the options and files that they take.
#include "capi/src/requests.hpp"
#include "engine/core/layers/boundaries/word_finder.hpp"
#include "engine/learning/layers/plan.hpp"

using namespace cotag;
using namespace cotag::capi;

namespace {

// An object's stand-in name must not be taken for a path to write, or for any other value.
void check_attached(const Arguments& arguments, const common::Table& table) {
  for (const OptionSpec& option : table) {
    if (option.type == OptionType::input) continue;
    for (const std::string& value : arguments.options.all(option.name)) {
      if (!arguments.corpora.contains(value) && !arguments.models.contains(value)) continue;
      fail(Fault::usage, "the option '{}' is no input, so it takes no corpus or model.", option.name);
    }
  }
}

template <class Read>
cotag_corpus* read_with(const cotag_context* context, const cotag_options* options, const Read& read) {
  const Request request = make_request(
      context, options,
      common::concat({common::reading(), {common::model(false), {.name = "layers", .default_value = "all"}}}));
  const auto model = request.options.given("model") ? request.model(request.options.text("model")) : nullptr;
  ReadOptions how =
      model ? request.read_options(Expect::anything, *model) : request.read_options(Expect::anything);
  // Nobody knows yet which layers it is to teach.
  how.layers = LayerChoice::parse(request.options.text("layers")).names();
  Corpus corpus = read(request.runtime, how);
  if (model) corpus = split_anew(request.runtime, model->splitting, corpus);
  return new_corpus(std::move(corpus));
}

}  // namespace

Request capi::make_request(const cotag_context* context, const cotag_options* options, common::Table table) {
  needed(context, "context").runtime.stop_if_cancelled();
  if (options != nullptr) check_attached(options->arguments, table);
  return {context->runtime, *context->registry, options == nullptr ? Arguments() : options->arguments,
          std::move(table)};
}

cotag_status cotag_options_add_corpus(cotag_options* options, const char* key, const cotag_corpus* corpus,
                                      cotag_error** error) {
  return barrier(error, [&] {
    Arguments& arguments = needed(options, "options").arguments;
    arguments.attach<Corpus>(needed_text(key, "key"), needed(corpus, "corpus").corpus, arguments.corpora);
  });
}

cotag_status cotag_options_add_model(cotag_options* options, const char* key, const cotag_model* model,
                                     cotag_error** error) {
  return barrier(error, [&] {
    Arguments& arguments = needed(options, "options").arguments;
    arguments.attach(needed_text(key, "key"), needed(model, "model").model, arguments.models);
  });
}

cotag_status cotag_corpus_read_file(const cotag_context* context, const char* path,
                                    const cotag_options* options, cotag_corpus** corpus, cotag_error** error) {
  return produce(corpus, error, [&] {
    return read_with(context, options, [&](const Runtime& runtime, const ReadOptions& how) {
      return read_corpus(runtime, needed_text(path, "path"), how);
    });
  });
}

cotag_status cotag_corpus_read_buffer(const cotag_context* context, const void* bytes, size_t size,
                                      const cotag_options* options, cotag_corpus** corpus,
                                      cotag_error** error) {
  return produce(corpus, error, [&] {
    return read_with(context, options, [&](const Runtime& runtime, const ReadOptions& how) {
      const auto reader =
          open_reader_on_bytes(runtime, buffer_name, std::string(needed_bytes(bytes, size)), how);
      return read_all(*reader, buffer_name, how.expect, how.keep_source);
    });
  });
}

cotag_status cotag_command_list(cotag_result** result, cotag_error** error) {
  return produce(result, error, [] { return new_result(describe_commands()); });
}

cotag_status cotag_command_run(const cotag_context* context, const char* command, const cotag_options* options,
                               cotag_result** result, cotag_error** error) {
  return barrier(error, [&] {
    if (result != nullptr) *result = nullptr;
    const Command& found = find_command(needed_text(command, "command"));
    Result outcome = found.run(make_request(context, options, found.options));
    if (result != nullptr) *result = new_result(std::move(outcome));
  });
}
