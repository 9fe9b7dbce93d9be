#include <doctest/doctest.h>

#include <filesystem>
#include <future>
#include <memory>
#include <numeric>
#include <thread>

#include "engine/commands/relay.hpp"
#include "engine/core/base/error.hpp"
#include "engine/core/base/json.hpp"
#include "engine/core/base/os/per_thread.hpp"
#include "engine/core/base/output.hpp"
#include "engine/core/base/runtime.hpp"
#include "engine/core/base/strings.hpp"
#include "engine/tools/labelling/store/log_file.hpp"
#include "tests/support/corpora.hpp"

using namespace cotag;
using namespace cotag::testing;

TEST_CASE("parallel_for runs each index once, nested too") {
  const Runtime runtime(3);
  std::vector<int> visits(100);
  runtime.parallel_for(10, [&](size_t outer, uint32_t) {
    runtime.parallel_for(10, [&](size_t inner, uint32_t) { ++visits[outer * 10 + inner]; });
  });
  CHECK(visits == std::vector<int>(100, 1));
}

TEST_CASE("a relay writes in order, and stops at the first failure of any stage") {
  for (const std::string stage : {"none", "read", "work", "write"}) {
    int next = 0;
    std::vector<int> written;
    const auto visit = [&](const char* here, int item) {
      if (stage == here && item >= 40) fail(Fault::input, "at {}", item);
    };
    const auto read = [&](int& item) {
      visit("read", item = next++);
      return item < 100;
    };
    const auto work = [&](int& item, size_t) {
      if (item % 3 == 0) std::this_thread::yield();
      visit("work", item);
    };
    const auto write = [&](int item) {
      visit("write", item);
      written.push_back(item);
    };
    const auto run = [&] { relay<int>(Runtime(4), 4, read, work, write); };
    if (stage == "none") {
      run();
    } else {
      CHECK(error_of(run) == "at 40");
    }
    std::vector<int> expected(stage == "none" ? 100 : 40);
    std::iota(expected.begin(), expected.end(), 0);
    CHECK(written == expected);
  }
}

TEST_CASE("a relay's worker runs ahead of one that is held up, but not without bound") {
  int next = 0;
  std::promise<void> fourth_is_worked;
  const std::future<void> go_on = fourth_is_worked.get_future();
  int read_before_first_write = 0;
  const auto read = [&](int& item) { return (item = next++) < 20; };
  const auto work = [&](int& item, size_t) {
    if (item == 3) fourth_is_worked.set_value();
    if (item == 0) CHECK(go_on.wait_for(std::chrono::minutes(1)) == std::future_status::ready);
  };
  const auto write = [&](int item) {
    if (item == 0) read_before_first_write = next;
  };
  relay<int>(Runtime(2), 2, read, work, write);
  CHECK(read_before_first_write == 4);
}

TEST_CASE("parallel_for rethrows the first failure, and stops when cancelled") {
  const Runtime runtime(2);
  const auto failing = [](size_t index, uint32_t) {
    if (index >= 5) fail(Fault::input, "at {}", index);
  };
  CHECK(error_of([&] { runtime.parallel_for(50, failing); }) == "at 5");
  runtime.set_cancelled(true);
  CHECK(error_of([&] { runtime.parallel_for(50, failing); }) == "interrupted");
}

TEST_CASE("an output that is not committed leaves the old file and no other") {
  const Scratch scratch;
  const std::string path = scratch.write("model", "old");
  Output(Runtime(1), path).write("new");
  CHECK(read_file(Runtime(1), path) == "old");
  CHECK(std::distance(std::filesystem::directory_iterator(scratch.path()), {}) == 1);
}

TEST_CASE("an output is refused when it is an input, under any name, or cannot be written") {
  const Scratch scratch;
  const std::string input = scratch.write("seed", "words");
#ifdef _WIN32
  // There a symbolic link takes an administrator.
  std::filesystem::create_hard_link(input, scratch.path("link"));
#else
  std::filesystem::create_symlink(input, scratch.path("link"));
#endif
  CHECK(contains(error_of([&] { check_output(scratch.path("link"), {input}); }), "would overwrite"));
  CHECK(contains(error_of([&] { check_output(input, {scratch.path()}); }), "would overwrite"));
  CHECK(contains(error_of([&] { check_output(scratch.path("no/folder"), {}); }), "cannot write"));
  CHECK(contains(error_of([&] { check_output(scratch.path(), {}); }), "cannot write"));
  CHECK(error_of([&] { check_output(scratch.path("new"), {input}); }) == "no error");
}

TEST_CASE("a path in any script names one file, for the engine and for std::filesystem") {
  const Scratch scratch;
  const std::string name = "данные-语料-𐐷";
  const std::string path = scratch.write(name, "words");
  std::error_code error;
  CHECK(list_folder(scratch.path(), error) == std::vector{name});
  CHECK(std::filesystem::file_size(path, error) == 5);
  CHECK(last_name_of(path) == name);
  CHECK(os::absolute_path(scratch.path("a/.././/" + name)) == os::absolute_path(path));
}

TEST_CASE("a lock keeps out a second one, but no reader, and ends with its file") {
  const Scratch scratch;
  const std::string path = scratch.write("journal", "line\n");
  labelling::LogFile second(path);
  {
    labelling::LogFile first(path);
    CHECK(first.try_lock());
    CHECK_FALSE(second.try_lock());
    CHECK(second.read([](std::string_view /*line*/) { return true; }) == "line\n");
  }
  CHECK(second.try_lock());
}

TEST_CASE("each thread has its own object, which ends with it") {
  struct Holder {
    std::shared_ptr<int> held;
  };
  const auto counted = std::make_shared<int>();
  std::thread([&] {
    os::per_thread<Holder>().held = counted;
    CHECK(os::per_thread<Holder>().held == counted);
    std::thread([] { CHECK(os::per_thread<Holder>().held == nullptr); }).join();
  }).join();
  CHECK(counted.use_count() == 1);
}

TEST_CASE("messages suggest the nearest name and count in words") {
  CHECK(suggest_name("cahce", {"rounds", "cache"}) == "Did you mean 'cache'?");
  CHECK(suggest_name("zzzzzz", {"rounds", "cache"}) == "Choose from: rounds, cache.");
  CHECK(counted(1234567, "word") == "1,234,567 words");
  CHECK(counted(1, "word") == "1 word");
  CHECK_FALSE(parse_number("nan"));
  CHECK_FALSE(parse_number("1x"));
}

TEST_CASE("JSON of any depth is freed without recursion") {
  constexpr size_t depth = 200'000;
  std::string text;
  for (size_t level = 0; level < depth; ++level) text += level % 2 == 0 ? "[[1],\"x\"," : "{\"a\":";
  text += "0";
  for (size_t level = depth; level-- > 0;) text += level % 2 == 0 ? ",[[]]]" : "}";
  Json json = Json::parse(text);
  CHECK(json.size() == 4);
  json[2] = nullptr;
  CHECK(dump(json) == "[[1],\"x\",null,[[]]]");
  CHECK(dump({{"a", {1, "b"}}, {"c", Json::array({{"d", 2}})}, {"e", Json::object()}}) ==
        R"({"a":[1,"b"],"c":[["d",2]],"e":{}})");
}
