// A project of answers, without memory.
#include "specimens.hpp"

namespace {

using OwnedLabelling = Owned<cotag_labelling, cotag_labelling_destroy>;

// Each trial makes a project on the disk, so only every so many allocations are failed.
constexpr int64_t labelling_stride = 97;

}  // namespace

TEST_CASE("a project keeps each answer once, whichever call fails and is made again") {
  const cotag::Context context = context_of();
  const Folder folder;
  const cotag::Options options{{"pool", folder.write("pool.txt", "Mara left .\n")},
                               {"project", folder.path("project")}};
  const cotag::Options labels{{"what", "labels"}, {"to", "slash"}};
  const auto run = [&](Trial& trial) {
    std::filesystem::remove_all(folder.path("project"));
    OwnedLabelling labelling;
    trial.call(cotag_labelling_open, context.get(), options.get(), labelling.out());
    OwnedResult started;
    REQUIRE(cotag_labelling_request(
                labelling, "tags", R"({"change": 2, "layers": [{"name": "names", "tags": [{"name": "PER"}]}]})",
                started.out(), nullptr) == COTAG_OK);
    OwnedResult next;
    trial.call(cotag_labelling_request, labelling.pointer, "next", "{}", next.out());
    const std::string answer = R"({"sentence": {"id": ")" +
                               std::string(cotag_result_string(next, "/sentence/id")) +
                               R"(", "words": [{"form": "Mara", "labels": {"names": "B-PER"}},
                                  {"form": "left", "labels": {"names": "O"}}, {"form": "."}]}})";
    OwnedResult saved;
    trial.call(cotag_labelling_request, labelling.pointer, "answer", answer.c_str(), saved.out());
    CHECK(cotag_result_number(saved, "/revision") == 4);
    for (int worked = 1; worked != 0;) trial.call(cotag_labelling_learn, labelling.pointer, &worked);
    OwnedBuffer buffer;
    trial.call(cotag_labelling_export, labelling.pointer, labels.get(), buffer.out());
    return described(buffer);
  };
  fail_each_allocation(Then::retry, run, labelling_stride);
}
