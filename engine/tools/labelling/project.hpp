// A project of answers, and the learning that goes on beside the labelling.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "engine/tools/labelling/assessment.hpp"
#include "engine/tools/labelling/questions.hpp"

namespace cotag::labelling {

// Any number of threads may use it. It starts none of its own, and no change waits for a training.
class Project {
 public:
  // All that is known at one moment. None of it changes afterwards.
  struct State {
    std::shared_ptr<const Labels> labels;
    Knowledge knowledge;
    Snapshot<WordVectors> vectors;
    std::shared_ptr<const Shortlist> shortlist;
    std::shared_ptr<const Assessment> assessment;  // null before the first
    std::string trouble;                           // why learning from the present labels failed
  };

  Project(const Runtime& runtime, std::shared_ptr<Registry> registry, const ProjectOptions& given);

  // Of its folder.
  std::string name() const;
  const Resources& resources() const { return resources_; }
  State state() const;

  // False, with nothing stored, when the sentence has another answer than that of `answer.revision`. Giving
  // the same answer again does no harm.
  bool answer(Answer answer);
  // These two are refused unless `seen` is the number of the last change.
  void retag(const TagChange& change, uint32_t seen);
  // Gives the answer that it took back, if it was one, with the revision that is now to be answered against.
  std::optional<Answer> undo(uint32_t seen);

  // Does the most urgent piece of learning that no other thread is at. False when there is none. With a second
  // thread, the first layer's guesses never wait for slower work.
  bool learn();
  bool has_learned(const State& state) const;
  // Someone is looking at the assessment, so it should be of the present labels.
  void want_assessment() { assessment_wanted_ = true; }
  // Trains it, unless the labels are as they were for the last one.
  std::shared_ptr<const Model> full_model(const Labels& labels);

 private:
  // Work of which one piece is done at a time.
  struct Lane {
    std::mutex taken;
    std::optional<uint32_t> failed_change;
  };

  void commit(Change change);
  void check_seen(uint32_t seen) const;
  template <class Edit>
  void publish(const Edit& edit);
  bool work_in(Lane& lane, bool (Project::*step)(const State&));
  bool quick_step(const State& now);
  bool slow_step(const State& now);
  bool renew_vectors(const State& now);
  bool renew_splitting(const State& now);
  bool renew_later_layers(const State& now);
  bool assess(const State& now);

  std::mutex storing_;
  Store store_;
  const Resources resources_;
  const bool has_raw_text_;

  mutable std::mutex publishing_;
  State state_;

  Lane quick_;
  bool shortlist_is_stale_ = false;

  Lane slow_;
  size_t slow_turn_ = 0;
  size_t labels_at_split_vectors_ = 0;  // when the vectors were last drawn from a pool that was split anew
  std::optional<Assessor> assessor_;
  std::atomic<bool> assessment_wanted_ = false;

  std::mutex finishing_;
  std::shared_ptr<const Model> full_model_;
  uint32_t full_model_change_ = 0;
};

}  // namespace cotag::labelling
