#include "engine/base/output.hpp"
#include "engine/commands/command.hpp"

namespace cotag {
namespace {

Result run(const Request& request) {
  const std::string path = request.options.text("input");
  check_output(request.options.text("output"), {path});
  const auto reader = open_reader(request.runtime, path, request.read_options(Expect::anything));
  const auto writer = make_writer(request.write_options(reader->format()));
  Output output(request.options.text("output"));
  std::string bytes;
  for (Passage passage; reader->next(passage); bytes.clear()) {
    request.runtime.stop_if_cancelled();
    writer->write(passage, nullptr, bytes);
    output.write(bytes);
  }
  writer->finish(bytes);
  output.write(bytes);
  output.commit();
  return {};
}

}  // namespace

Command convert_command() {
  const common::Table own{{"input", OptionType::input, "FILE", "the file to read; - is standard input", "-"}};
  return {"convert",
          "write a file in another format",
          "FILE --to FORMAT",
          "cotag convert labelled.csv --to conllu",
          "input",
          common::concat({own, common::writing(), common::reading()}),
          run};
}

}  // namespace cotag
