// The counts of a pool's word contexts.
#include "capi/src/requests.hpp"
#include "engine/commands/learning_inputs.hpp"
#include "engine/core/base/output.hpp"
#include "engine/learning/vectors/context_counts.hpp"

using namespace cotag;
using namespace cotag::capi;

struct cotag_counts {
  ContextCounts counts;
};

cotag_status cotag_counts_create(const cotag_context* context, const cotag_options* options,
                                 cotag_counts** counts, cotag_error** error) {
  return produce(counts, error, [&] {
    const common::Table texts{{.name = "pool", .type = OptionType::input, .repeats = true},
                              {.name = "seed", .type = OptionType::input, .repeats = true}};
    const Request request = make_request(context, options, common::concat({texts, common::reading()}));
    // Read as `train` reads them, so that the counts are those that it would make.
    const PoolFiles files =
        pool_files(request, request.options.given("seed") ? read_labelled_inputs(request).token_habits : "");
    // Without bounds, since only exact counts merge into those of the whole.
    ContextCounts all = count_pools(request.runtime, files, {}, {});
    for (const std::string& value : request.options.all("pool")) {
      if (request.is_attached(value))
        all.merge(request.runtime, ContextCounts::count(request.runtime, request.corpus(value, files.reading)));
    }
    return new cotag_counts{std::move(all)};
  });
}

cotag_status cotag_counts_merge(const cotag_context* context, const cotag_counts* first,
                                const cotag_counts* second, cotag_counts** merged, cotag_error** error) {
  return produce(merged, error, [&] {
    ContextCounts both = needed(first, "first").counts;
    both.merge(needed(context, "context").runtime, needed(second, "second").counts);
    return new cotag_counts{std::move(both)};
  });
}

cotag_status cotag_counts_load_file(const cotag_context* context, const char* path, cotag_counts** counts,
                                    cotag_error** error) {
  return produce(counts, error, [&] {
    const std::string name = needed_text(path, "path");
    const Runtime& runtime = needed(context, "context").runtime;
    return new cotag_counts{ContextCounts::load(runtime, read_file(runtime, name), name)};
  });
}

cotag_status cotag_counts_load_buffer(const cotag_context* context, const void* bytes, size_t size,
                                      cotag_counts** counts, cotag_error** error) {
  return produce(counts, error, [&] {
    return new cotag_counts{
        ContextCounts::load(needed(context, "context").runtime, needed_bytes(bytes, size), buffer_name)};
  });
}

cotag_status cotag_counts_save_file(const cotag_counts* counts, const char* path, cotag_error** error) {
  return barrier(error, [&] {
    write_file(Runtime(1), needed_text(path, "path"), needed(counts, "counts").counts.save());
  });
}

cotag_status cotag_counts_save_buffer(const cotag_counts* counts, cotag_buffer** buffer, cotag_error** error) {
  return produce(buffer, error, [&] { return new cotag_buffer{needed(counts, "counts").counts.save()}; });
}

uint64_t cotag_counts_token_count(const cotag_counts* counts) {
  return counts == nullptr ? 0 : counts->counts.token_count();
}

void cotag_counts_destroy(cotag_counts* counts) { delete counts; }
