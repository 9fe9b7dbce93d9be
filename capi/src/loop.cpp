// The learner, a step at a time.
#include <cmath>

#include "capi/src/requests.hpp"
#include "engine/commands/learning.hpp"
#include "engine/commands/suggest.hpp"
#include "engine/learning/runs/journal.hpp"

using namespace cotag;
using namespace cotag::capi;

struct cotag_loop {
  cotag_loop(const cotag_context& from, const Request& request)
      : context(from), learner(make_learner(request, true, true)) {
    if (learner.trial_count() > 1) fail(Fault::usage, "a loop that you step takes one value for each option.");
    learner.start();
  }

  cotag_context context;
  Learner learner;
  // A finished round, until the caller has its result.
  std::optional<Round> owed;
};

struct cotag_round {
  Round round;
  Corpus taken;
};

namespace {

cotag_status add_to_loop(cotag_loop* loop, Addition::Role role, const cotag_corpus* corpus,
                         cotag_error** error) {
  return barrier(error, [&] { needed(loop, "loop").learner.add(role, *needed(corpus, "corpus").corpus); });
}

// With ids of its own, and the tags as the user spells them.
Corpus for_the_caller(const Corpus& corpus) {
  Corpus own;
  own.append(corpus);
  return own.retagged(
      [&](uint32_t token) { return own.tag_name(token).substr(0, own.tag_name(token).find('\t')); });
}

}  // namespace

cotag_status cotag_loop_create(const cotag_context* context, const cotag_options* options, cotag_loop** loop,
                               cotag_error** error) {
  return produce(loop, error, [&] {
    const Request request = learning_request(context, options, "bootstrap");
    return new cotag_loop(*context, request);
  });
}

cotag_status cotag_loop_step(cotag_loop* loop, cotag_result** round, cotag_error** error) {
  return produce(round, error, [&] {
    std::optional<Round>& owed = needed(loop, "loop").owed;
    if (!owed) owed = loop->learner.step();
    cotag_result* const result = owed ? new_result(describe(*owed)) : nullptr;
    owed.reset();
    return result;
  });
}

cotag_status cotag_loop_add_labels(cotag_loop* loop, const cotag_corpus* labels, cotag_error** error) {
  return add_to_loop(loop, Addition::Role::labels, labels, error);
}

cotag_status cotag_loop_add_text(cotag_loop* loop, const cotag_corpus* text, cotag_error** error) {
  return add_to_loop(loop, Addition::Role::text, text, error);
}

cotag_status cotag_loop_suggest(const cotag_loop* loop, const cotag_options* options, cotag_corpus** questions,
                                cotag_error** error) {
  return produce(questions, error, [&] {
    const Request request = make_request(&needed(loop, "loop").context, options, common::asking());
    const Loop& rounds = loop->learner.run().loop();
    const Layer layer = rounds.layer();
    Query query = query_of(request.options);
    query.tagger = &layer.tagger();
    query.excerpts = false;
    std::vector<Selector> chain = selectors_for(request.runtime, request.registry,
                                                request.options.all("select"), query.tagger, rounds.vectors());
    return new_corpus(suggest(request.runtime, rounds.material().pool, rounds.material().seed, chain, query));
  });
}

cotag_status cotag_loop_model(const cotag_loop* loop, cotag_model** model, cotag_error** error) {
  return produce(model, error, [&] {
    // The caller may stop here, before the last round.
    needed(loop, "loop").learner.run().leave_findings();
    return new_model(loop->learner.result().value().model);
  });
}

cotag_status cotag_loop_summary(const cotag_loop* loop, cotag_result** summary, cotag_error** error) {
  return produce(summary, error,
                 [&] { return new_result(describe(needed(loop, "loop").learner.run().summary())); });
}

cotag_status cotag_loop_last_round(const cotag_loop* loop, cotag_round** round, cotag_error** error) {
  return produce(round, error, [&] {
    const Run& run = needed(loop, "loop").learner.run();
    return new cotag_round{run.last_round(), run.loop().taken()};
  });
}

void cotag_loop_destroy(cotag_loop* loop) { delete loop; }

uint32_t cotag_round_number(const cotag_round* round) { return round == nullptr ? 0 : round->round.number; }

const char* cotag_round_student(const cotag_round* round) {
  return round == nullptr ? "" : round->round.student.c_str();
}

const char* cotag_round_teacher(const cotag_round* round) {
  return round == nullptr ? "" : round->round.teacher.c_str();
}

size_t cotag_round_cache_count(const cotag_round* round) { return round == nullptr ? 0 : round->round.cache; }

size_t cotag_round_selected_count(const cotag_round* round) {
  return round == nullptr ? 0 : round->round.selected;
}

size_t cotag_round_labelled_count(const cotag_round* round) {
  return round == nullptr ? 0 : round->round.labelled;
}

int cotag_round_rolled_back(const cotag_round* round) {
  return round != nullptr && round->round.rolled_back ? 1 : 0;
}

double cotag_round_agreement(const cotag_round* round) {
  return round == nullptr ? NAN : round->round.agreement.value_or(NAN);
}

double cotag_round_dev_score(const cotag_round* round) {
  return round == nullptr ? NAN : round->round.score.value_or(NAN);
}

double cotag_round_dev_score_tried(const cotag_round* round) {
  return round == nullptr ? NAN : round->round.tried.value_or(NAN);
}

cotag_status cotag_round_selected(const cotag_round* round, cotag_corpus** sentences, cotag_error** error) {
  return produce(sentences, error, [&] {
    return new cotag_corpus{std::make_shared<Corpus>(for_the_caller(needed(round, "round").taken))};
  });
}

void cotag_round_destroy(cotag_round* round) { delete round; }
