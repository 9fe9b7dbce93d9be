// A run's folder. An input that starts with a brace is its findings, of which a report is made. Any other is
// its checkpoint, whose checksum is made right first.
#include "engine/learning/runs/run_folder.hpp"

#include <cotag/sdk/payload.hpp>

#include "engine/core/model/envelope.hpp"
#include "engine/tools/report/page.hpp"
#include "engine/tools/report/record.hpp"
#include "tests/fuzz/folder.hpp"

using namespace cotag;
using namespace cotag::fuzz;

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  constexpr size_t magic = 8;
  constexpr size_t header = 28;
  constexpr size_t trailer = 8;
  const std::string bytes = bytes_of(data, size);
  const Folder folder;
  if (bytes.starts_with('{')) {
    folder.copy_from("tests/stored/v2-run");
    folder.write(run_file::findings, bytes);
    refusal_of([&] {
      const std::vector<report::Record> runs = report::read_runs(Runtime(1), {folder.path()});
      report::page(runs, report::judge(runs));
    });
  } else if (size >= header + trailer) {
    const RunFolder run(Runtime(1), folder.path(), {}, false);
    const FileKind kind{std::string_view(bytes).substr(0, magic), "checkpoint", run_folder_version};
    folder.write(run_file::checkpoint, seal(kind, bytes.substr(header, size - header - trailer)));
    try {
      refusal_of([&] { run.load_checkpoint(); });
    } catch (const sdk::DamagedPayload&) {
      return 0;  // a run turns it into its message
    }
  }
  return 0;
}
