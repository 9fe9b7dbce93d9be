#include "engine/base/output.hpp"
#include "engine/commands/command.hpp"
#include "engine/formats/stream/folder.hpp"
#include "engine/formats/stream/sampled_file.hpp"

namespace cotag {
namespace {

Result run_convert(const Request& request) {
  const std::string path = request.options.text("input");
  check_output(request.options.text("output"), {path});
  ReadOptions how = request.read_options(Expect::anything);
  how.patient = true;
  if (request.options.given("seed"))
    how.token_habits =
        learn_token_habits(request.corpus(request.options.text("seed"), {.expect = Expect::labelled}));
  const auto reader = open_reader(request.runtime, path, how);
  WriteOptions format = request.write_options(reader->format());
  format.gathers = is_folder(path);
  const auto writer = make_writer(format);
  Output output(request.runtime, request.options.text("output"));
  std::string bytes;
  bool empty = true;
  for (Passage passage; reader->next(passage); bytes.clear()) {
    empty = false;
    writer->write(passage, nullptr, bytes);
    output.write(bytes);
  }
  if (empty) refuse_empty(input_name(path));
  writer->finish(bytes);
  output.write(bytes);
  output.commit();
  return {};
}

}  // namespace

Command convert_command() {
  const common::Table own{
      {"input", OptionType::input, "FILE", "the file to read; - is standard input", "-"},
      {"seed", OptionType::input, "FILE", "split raw text into words as this labelled file does"}};
  return {"convert",
          "write a file in another format",
          "FILE --to FORMAT",
          "cotag convert labelled.csv --to conllu",
          "input",
          common::concat({own, common::writing(), common::reading()}),
          run_convert};
}

}  // namespace cotag
