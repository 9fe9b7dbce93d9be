#include "learner.hpp"

#include <chrono>
#include <filesystem>
#include <memory>
#include <system_error>
#include <utility>

namespace serve {
namespace {

// How long it rests before it looks for a cancel.
constexpr std::chrono::milliseconds rest(100);

std::string with_folder_made(const std::string& path) {
  // A failure shows at the first writing, with its remedy.
  std::error_code ignored;
  std::filesystem::create_directories(std::filesystem::path(path).parent_path(), ignored);
  return path;
}

}  // namespace

std::string path_in_project(const std::string& project, const std::string& name) {
  return (std::filesystem::path(project) / "serve" / name).string();
}

Learner::Learner(const cotag::Context& context, const cotag::Options& options, const std::string& folder,
                 CurrentModels& models, Warn warn)
    : context_(context),
      models_(models),
      warn_(std::move(warn)),
      project_(context, options),
      model_path_(with_folder_made(path_in_project(folder, "model.cotag"))),
      ledger_(path_in_project(folder, "confirmed.jsonl")),
      notes_(path_in_project(folder, "notes.jsonl")),
      scribe_(context, project_, ledger_, path_in_project(folder, "answered.jsonl")),
      contest_(*models.get(), notes_.get("contest")) {
  Models next = *models_.get();
  try {
    if (const std::string bytes = bytes_of_file(model_path_); !bytes.empty())
      next.learned = std::make_shared<const Predictor>(context_, cotag::Model::from_bytes(context_, bytes));
  } catch (const cotag::Error& failure) {
    if (failure.status() == COTAG_ERROR_CANCELLED) throw;
    warn_(model_path_ + " cannot be loaded, and is learned again.");
  }
  publish(std::move(next));
}

void Learner::publish(Models models) {
  models.overtaken = contest_.overtaken();
  models.project_layers = scribe_.layers();
  models_.set(std::move(models));
}

std::string Learner::trouble() const {
  const std::lock_guard lock(telling_);
  return trouble_;
}

void Learner::set_trouble(const std::string& message) {
  if (!message.empty() && message != trouble()) warn_(message);
  const std::lock_guard lock(telling_);
  trouble_ = message;
}

// By the whole recipe, so that the predictions are those of the model that one takes away.
void Learner::learn() {
  const uint32_t change = scribe_.change();
  if (change == learned_change_) return;
  Models next = *models_.get();
  publish(next);
  std::string bytes;
  try {
    bytes = project_.exported({{"what", "model"}});
  } catch (const cotag::Error& failure) {
    // It has too few labels for a model, perhaps again.
    if (failure.status() != COTAG_ERROR_USAGE) throw;
  }
  next.learned = bytes.empty()
                     ? nullptr
                     : std::make_shared<const Predictor>(context_, cotag::Model::from_bytes(context_, bytes));
  publish(std::move(next));
  std::error_code ignored;
  bytes.empty() ? void(std::filesystem::remove(model_path_, ignored)) : replace_file(model_path_, bytes);
  learned_change_ = change;
}

void Learner::step() {
  const std::set<std::string> sources = ledger_.take_changes(has_work_ ? std::chrono::milliseconds(0) : rest);
  if (!std::exchange(has_work_, false) && sources.empty()) return;
  try {
    set_trouble("");
    scribe_.follow(sources, {[this](const std::string& message) { set_trouble(message); },
                             [this](const Json& words) { contest_.try_on(*models_.get(), words); }});
    if (notes_.get("contest") != contest_.state()) notes_.put({{"contest", contest_.state()}});
    learn();
  } catch (const std::exception& failure) {
    // The ledger has it all, so the next labels or the next start try again.
    if (!context_.cancelled()) set_trouble(failure.what());
  }
  ledger_.settle();
}

}  // namespace serve
