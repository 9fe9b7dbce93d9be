// A project of answers, and the learning that goes on beside the labelling.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/tools/labelling/corpus/corpus_keeper.hpp"
#include "engine/tools/labelling/corpus/merging.hpp"
#include "engine/tools/labelling/doubts.hpp"
#include "engine/tools/labelling/questions.hpp"
#include "engine/tools/labelling/store/drafts.hpp"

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
    std::shared_ptr<const Doubts> doubts;          // the same
    Snapshot<Model> full;                          // the one to take away, once somebody has wanted it
    uint32_t undoable_tags = 0;                    // the change of tags that may be undone
    std::string trouble;                           // why learning from the present labels failed
  };

  struct Receipt {
    bool saved = false;
    bool is_new = false;    // else the project had this very answer
    uint32_t revision = 0;  // of the answer that it has now
  };

  Project(const Runtime& runtime, std::shared_ptr<Registry> registry, const ProjectOptions& given);

  const std::string& folder() const { return store_.folder(); }
  // Of its folder.
  std::string name() const;
  const Resources& resources() const { return resources_; }
  State state() const;
  Drafts& drafts() { return drafts_; }
  // Those of the pool that are never asked about.
  size_t long_sentences() const { return long_sentences_; }

  // Stores nothing when the sentence has another answer than that of `answer.revision`. Giving the same answer
  // again does no harm.
  Receipt answer(Answer answer);
  // Stores what `make` makes of the present labels, and gives the number of the change, or 0 if it is empty.
  // With `checks`, the words that it labels were not picked for being wrong.
  uint32_t edit(const std::function<Edit(const Labels&)>& make, bool checks = false);
  Merge merge(std::string_view journal, const std::string& name);
  // Refused if the tags have changed since the change `seen`.
  void retag(const TagChange& change, uint32_t seen);
  // Takes back the change of this number, and leaves the later ones. Gives the answer that it took back, if it
  // was one, with the revision that is now to be answered against.
  std::optional<Answer> undo(uint32_t number);
  // The same for the last change that stands, if it can be undone. Refused unless `seen` is the last of all.
  std::optional<Answer> undo_last(uint32_t seen);

  // With the present labels. Its guesses may be those of an earlier model.
  std::shared_ptr<const TaggedPool> corpus();
  // The same, but the labels may be earlier ones too.
  std::shared_ptr<const TaggedPool> last_corpus();

  // Does the most urgent piece of learning that no other thread is at. False when there is none. With a second
  // thread, the first layer's guesses never wait for slower work.
  bool learn();
  bool has_learned(const State& state) const;
  // Someone is looking at one of these, so it should be of the present labels.
  void want_assessment() { assessing_.wanted = true; }
  void want_doubts() { doubting_.wanted = true; }
  void want_full_model() { full_model_wanted_ = true; }
  // Trains it, unless the labels are as they were for the last one.
  std::shared_ptr<const Model> full_model(const Labels& labels);
  // Refuses the lack of one.
  static const Model& needed(const std::shared_ptr<const Model>& model);

 private:
  // Work of which one piece is done at a time.
  struct Lane {
    std::mutex taken;
    std::optional<uint32_t> failed_change;
  };

  // Work of many trainings.
  template <class Worker>
  struct Study {
    std::optional<Worker> worker;
    std::atomic<bool> wanted = false;
  };

  void commit(Change change);
  void publish_labels();
  uint32_t commit_edit(Edit edit, bool checks);
  std::vector<Check> checks_in(const Answer& answer) const;
  std::optional<Answer> take_back(const Effect& effect);
  std::shared_ptr<const Model> train_fully(const Labels& labels);
  template <class Worker>
  bool go_on_with(Study<Worker>& study, std::shared_ptr<const typename Worker::Outcome> State::*outcome,
                  const State& now);
  template <class Edit>
  void publish(const Edit& edit);
  bool work_in(Lane& lane, bool (Project::*step)(const State&));
  bool quick_step(const State& now);
  bool slow_step(const State& now);
  bool renew_vectors(const State& now);
  bool renew_splitting(const State& now);
  bool renew_later_layers(const State& now);
  bool renew_corpus(const State& now);
  bool assess(const State& now);
  bool doubt(const State& now);
  bool finish(const State& now);

  std::mutex storing_;
  Store store_;
  const Resources resources_;
  const bool has_raw_text_;
  size_t long_sentences_ = 0;
  Drafts drafts_;
  CorpusKeeper corpus_{resources_};

  mutable std::mutex publishing_;
  State state_;

  Lane quick_;
  bool shortlist_is_stale_ = false;

  Lane slow_;
  size_t slow_turn_ = 0;
  size_t labels_at_split_vectors_ = 0;  // when the vectors were last drawn from a pool that was split anew
  Study<Assessor> assessing_;
  Study<Doubter> doubting_;

  Lane last_;
  std::atomic<bool> full_model_wanted_ = false;
  std::mutex finishing_;
};

}  // namespace cotag::labelling
