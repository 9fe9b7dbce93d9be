// Models, taggers, the loop and the commands, without memory.
#include <array>

#include "specimens.hpp"

namespace {

constexpr std::array taggers{"hmm", "hmm2", "backoff", "maxent:iterations=2", "crf:iterations=2", "nymble"};

cotag::Options one_round() {
  cotag::Options options = training("hmm");
  options.add("pool", tiny_pool()).add("method", "self").add("select", "max-score").add("rounds", "1");
  return options;
}

}  // namespace

TEST_CASE("training") {
  const cotag::Context context = context_of();
  for (const std::string tagger : taggers) {
    CAPTURE(tagger);
    const cotag::Options options = training(tagger);
    fail_each_allocation(Then::stop, [&](Trial& trial) {
      OwnedModel model;
      OwnedResult summary;
      trial.call(cotag_model_train, context.get(), options.get(), model.out(), summary.out());
      return described(model);
    });
  }
}

TEST_CASE("saving and loading a model") {
  const cotag::Context context = context_of();
  for (const std::string tagger : taggers) {
    CAPTURE(tagger);
    const cotag::Model model = cotag::Model::train(context, training(tagger));
    fail_each_allocation(Then::stop, [&](Trial& trial) {
      OwnedBuffer buffer;
      OwnedModel loaded;
      trial.call(cotag_model_save_buffer, model.get(), buffer.out());
      trial.call(cotag_model_load_buffer, context.get(), cotag_buffer_data(buffer), cotag_buffer_size(buffer),
                 loaded.out());
      return described(loaded);
    });
  }
  const cotag::Model model = cotag::Model::train(context, training("hmm"));
  const Folder folder;
  fail_each_allocation(Then::stop, [&](Trial& trial) {
    const std::string path = folder.write("model", "what was there");
    trial.state = [&] { return folder.contents(); };
    trial.call(cotag_model_save_file, model.get(), path.c_str());
    return folder.contents();
  });
  const std::string path = folder.path("model");
  fail_each_allocation(Then::stop, [&](Trial& trial) {
    OwnedModel loaded;
    trial.call(cotag_model_load_file, context.get(), path.c_str(), loaded.out());
    return described(loaded);
  });
}

TEST_CASE("tagging") {
  const cotag::Context context = context_of();
  const cotag::Corpus text = tiny_pool();
  const cotag::Options options{{"confidence", "true"}, {"nbest", "2"}};
  for (const std::string name : taggers) {
    CAPTURE(name);
    const cotag::Model model = cotag::Model::train(context, training(name));
    fail_each_allocation(Then::retry, [&](Trial& trial) {
      Owned<cotag_tagger, cotag_tagger_destroy> tagger;
      Owned<cotag_tagging, cotag_tagging_destroy> tagging;
      const std::array words{long_word, "left"};
      std::array<const char*, words.size()> tags{};
      trial.call(cotag_tagger_create, context.get(), model.get(), options.get(), tagger.out());
      trial.call(cotag_tagger_tag_words, tagger.pointer, words.data(), words.size(), tags.data());
      trial.call(cotag_tagger_tag_corpus, tagger.pointer, text.get(), tagging.out());
      std::string found = std::string(tags[0]) + tags[1];
      for (size_t token = 0; token < cotag_tagging_token_count(tagging); ++token) {
        found += cotag_model_tag_name(model.get(), cotag_tagging_nbest_tags(tagging, 1)[token]);
        found += std::to_string(cotag_tagging_confidences(tagging)[token]);
      }
      return found;
    });
  }
}

TEST_CASE("the loop") {
  const cotag::Context context = context_of();
  const cotag::Options options = one_round();
  fail_each_allocation(Then::stop, [&](Trial& trial) {
    Owned<cotag_loop, cotag_loop_destroy> loop;
    trial.call(cotag_loop_create, context.get(), options.get(), loop.out());
    return std::string();
  });
  const auto bootstrap = [&](Trial& trial) {
    OwnedModel model;
    trial.call(cotag_model_bootstrap, context.get(), options.get(), model.out(), nullptr);
    return described(model);
  };
  // It is made of the calls above and below.
  fail_each_allocation(Then::stop, bootstrap, 7);
  fail_each_allocation(Then::retry, [&](Trial& trial) {
    Owned<cotag_loop, cotag_loop_destroy> loop;
    OwnedResult round;
    OwnedResult summary;
    OwnedModel model;
    REQUIRE(cotag_loop_create(context.get(), options.get(), loop.out(), nullptr) == COTAG_OK);
    trial.call(cotag_loop_step, loop.pointer, round.out());
    trial.call(cotag_loop_summary, loop.pointer, summary.out());
    trial.call(cotag_loop_model, loop.pointer, model.out());
    return cotag_result_json(round) + std::string(cotag_result_json(summary)) + described(model);
  });
}

TEST_CASE("a loop's last round and its questions") {
  const cotag::Context context = context_of();
  const cotag::Options options = one_round();
  cotag::Loop stepped(context, options);
  stepped.step();
  const cotag::Options asking{{"budget", "2"}};
  fail_each_allocation(Then::stop, [&](Trial& trial) {
    Owned<cotag_round, cotag_round_destroy> round;
    OwnedCorpus taken;
    OwnedCorpus questions;
    trial.call(cotag_loop_last_round, stepped.get(), round.out());
    trial.call(cotag_round_selected, round.pointer, taken.out());
    trial.call(cotag_loop_suggest, stepped.get(), asking.get(), questions.out());
    return described(taken) + described(questions);
  });
}

TEST_CASE("adding to the loop") {
  const cotag::Context context = context_of();
  const cotag::Options options = one_round();
  const cotag::Corpus labels = tiny_seed();
  const cotag::Corpus text = tiny_pool();
  const auto add = [&](Trial& trial) {
    cotag::Loop loop(context, options);
    trial.state = [&] { return loop.summary().json() + loop.model().to_bytes(); };
    trial.call(cotag_loop_add_labels, loop.get(), labels.get());
    trial.call(cotag_loop_add_text, loop.get(), text.get());
    loop.step();
    return trial.state();
  };
  fail_each_allocation(Then::retry, add, 3);
}

TEST_CASE("annotating with spans") {
  const cotag::Context context = context_of();
  const cotag::Model model = cotag::Model::train(context, training("hmm"));
  fail_each_allocation(Then::retry, [&](Trial& trial) {
    const cotag::Tagger tagger(context, model, {{"confidence", "true"}});
    Owned<cotag_annotation, cotag_annotation_destroy> annotation;
    trial.call(cotag_tagger_annotate_text, tagger.get(), "Mara left", 9, annotation.out());
    REQUIRE(cotag_annotation_span_count(annotation) == 1);
    return cotag_annotation_span_type(annotation, 0) + std::to_string(cotag_annotation_span_end(annotation, 0));
  });
}

TEST_CASE("commands, on two threads") {
  const cotag::Context context = context_of("2");
  const Folder folder;
  const cotag::Model model = cotag::Model::train(context, training("hmm"));
  cotag::Options tag{{"input", folder.write("text", "Mara left\n")}, {"output", folder.path("tagged")}};
  tag.add("model", model);
  cotag::Options eval;
  eval.add("model", model).add("gold", tiny_seed());
  for (const auto& command : {std::pair("tag", &tag), std::pair("eval", &eval)}) {
    fail_each_allocation(Then::stop, [&](Trial& trial) {
      OwnedResult result;
      trial.call(cotag_command_run, context.get(), command.first, command.second->get(), result.out());
      return folder.contents();
    });
  }
}

TEST_CASE("the long commands, at one allocation in many") {
  const cotag::Context context = context_of();
  const Folder folder;
  const std::string seed = folder.write("seed.tsv", "Mara\tPROPN\nleft\tVERB\n\nIvo\tPROPN\ncame\tVERB\n");
  const std::string pool = folder.write("pool.txt", "Ivo left\nMara came\nTove sang\n");
  const std::string model = folder.path("model");
  const std::string run = folder.path("run/");
  const std::string out = folder.path("out");
  const auto sweep = [&](const std::string& command, const cotag::Options& options) {
    CAPTURE(command);
    const auto calls = [&](Trial& trial) {
      if (command == "bootstrap") std::filesystem::remove_all(run);
      OwnedResult result;
      trial.call(cotag_command_run, context.get(), command.c_str(), options.get(), result.out());
      return std::string();
    };
    fail_each_allocation(Then::stop, calls, 97);
  };
  sweep("bootstrap", {{"seed", seed},
                      {"pool", pool},
                      {"dev", seed},
                      {"method", "self"},
                      {"tagger", "hmm"},
                      {"rounds", "1"},
                      {"run-dir", run},
                      {"output", model}});
  sweep("report", {{"run-dir", run}, {"output", folder.path("page.html")}});
  sweep("train", {{"seed", seed},
                  {"pool", pool},
                  {"tagger", "crf:iterations=1"},
                  {"dimensions", "4"},
                  {"vectors", folder.write("vec", "left 1 2\ncame 2 1\n")},
                  {"output", out}});
  sweep("info", {{"model", model}});
  sweep("check", {{"seed", seed}, {"pool", pool}});
  sweep("convert", {{"input", seed}, {"to", "jsonl"}, {"output", out}});
  sweep("suggest", {{"budget", "2"}, {"model", model}, {"pool", pool}, {"output", out}});
  sweep("project", {{"model", model}, {"source", pool}, {"target", pool}, {"output", out}});
}
