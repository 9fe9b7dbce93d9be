#include "service.hpp"

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <memory>
#include <thread>

#include "annotate.hpp"
#include "inception.hpp"
#include "label_studio.hpp"
#include "learner.hpp"
#include "listener.hpp"
#include "os/system.hpp"

namespace serve {
namespace {

std::string secret_path(const Settings& settings) {
  if (!settings.secret_file.empty() || settings.project.empty()) return settings.secret_file;
  return path_in_project(settings.project, "secret");
}

// Empty where it is to be new at each start.
std::string secret_for(const Settings& settings) {
  const std::string path = secret_path(settings);
  if (path.empty()) return "";
  std::string kept = on_one_line(bytes_of_file(path));
  if (kept.empty()) return label::new_secret();
  const auto is_plain = [](char byte) {
    return (byte >= '0' && byte <= '9') || (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
           byte == '-' || byte == '_';
  };
  if (kept.size() < 16 || kept.size() > 128 || !std::ranges::all_of(kept, is_plain))
    throw cotag::Error(COTAG_ERROR_INPUT,
                       path + " holds no secret, which is 16 to 128 of A-Z, a-z, 0-9, - and _. " +
                           "Name a file that is not there yet, and one is drawn.");
  return kept;
}

int port_for(const Settings& settings) {
  if (settings.port || settings.project.empty()) return settings.port.value_or(0);
  const long kept = std::strtol(bytes_of_file(path_in_project(settings.project, "port")).c_str(), nullptr, 10);
  return kept > 0 && kept <= 65535 ? static_cast<int>(kept) : 0;
}

class Service {
 public:
  Service(const cotag::Context& context, const cotag::Options& options, const Settings& settings)
      : context_(context),
        settings_(settings),
        secret_(secret_for(settings)),
        listener_(port_for(settings), {settings.host.empty() ? label::loopback : settings.host, secret_, true,
                                       settings.most_megabytes << 20U}) {
    if (!settings.model.empty()) {
      auto given = std::make_shared<Predictor>(context, cotag::Model::load(context, settings.model));
      given->name_first_layer();
      Models models;
      models.given = std::move(given);
      models_.set(std::move(models));
    }
    if (!settings.project.empty()) {
      learner_.emplace(context, options, settings.project, models_, settings.on_warning);
      replace_file(path_in_project(settings.project, "port"), std::to_string(listener_.port()) + "\n");
    }
    if (!secret_.empty() && on_one_line(bytes_of_file(secret_path(settings))).empty())
      replace_file(secret_path(settings), secret_ + "\n");
    add_routes();
  }

  // No request may outlast the models.
  ~Service() { listener_.stop(); }

  void run() {
    listener_.start();
    settings_.on_ready(listener_.address());
    // The listener's threads have their priority by now.
    if (learner_) os::give_way();
    while (listener_.is_listening() && !context_.cancelled())
      learner_ ? learner_->step() : std::this_thread::sleep_for(std::chrono::milliseconds(100));
    if (!context_.cancelled())
      throw cotag::Error(COTAG_ERROR_SYSTEM, "the server has failed. What it took is saved; start it again.");
  }

 private:
  using Answering = std::function<std::string(const Models&, const Json&, const httplib::Request&)>;

  void add_routes() {
    listener_.get("(?:label-studio/)?health", [this](const httplib::Request&, httplib::Response& response) {
      response.set_content(health().dump(), label::json_type);
    });
    post("annotate",
         [](const Models& models, const Json& body, const auto&) { return annotate(models, body); });
    post("label-studio/setup", [](const Models& models, const Json& body, const auto&) {
      return label_studio::setup(models, body).dump();
    });
    post("label-studio/predict", [](const Models& models, const Json& body, const auto&) {
      return label_studio::predict(models, body).dump();
    });
    post("label-studio/webhook", [this](const Models& models, const Json& body, const auto&) {
      if (learner_) label_studio::webhook(models, learner_->ledger(), body);
      return receipt();
    });
    const std::string recommender = "inception/(?:([^/]{1,100})/)?";
    post(recommender + "predict", [this](const Models& models, const Json& body, const auto& request) {
      return inception::predict(models, learner_ ? &learner_->ledger() : nullptr, request.matches[1], body)
          .dump();
    });
    post(recommender + "train", [this](const Models& models, const Json& body, const auto& request) {
      if (learner_) inception::train(models, learner_->ledger(), request.matches[1], body);
      return receipt();
    });
    const auto point_the_way = [](const httplib::Request&, httplib::Response& response) {
      label::refuse(response, 404,
                    "This is cotag serve. After the secret, GET health or POST annotate. Give Label Studio "
                    "this address with label-studio/ after the secret, and INCEpTION with inception/.");
    };
    listener_.get(".{0,200}", point_the_way);
    listener_.post(".{0,200}", point_the_way);
  }

  void post(const std::string& pattern, const Answering& answer) {
    listener_.post(pattern, [this, answer](const httplib::Request& request, httplib::Response& response) {
      try {
        response.set_content(answer(*models_.get(), object_from(request.body), request), label::json_type);
      } catch (const cotag::Error& failure) {
        // Label Studio shows no reason, and for a webhook not even the failure.
        if (!request.path.ends_with("/annotate") && !context_.cancelled())
          settings_.on_warning("refused " + on_one_line(request.path.substr(request.path.find('/', 1) + 1)) +
                               ": " + on_one_line(failure.what()));
        throw;
      }
    });
  }

  // Label Studio takes a reply that is not JSON for a failure.
  std::string receipt() const { return Json{{"kept", learner_.has_value()}}.dump(); }

  Json health() {
    // In this order, so that the version is not older than the claim that all is learned.
    const bool is_learning = learner_ && !learner_->ledger().is_settled();
    const std::string trouble = learner_ ? learner_->trouble() : "";
    return {{"status", "UP"},
            {"model_version", models_.get()->version()},
            {"learning", is_learning},
            {"trouble", trouble.empty() ? Json() : Json(trouble)}};
  }

  const cotag::Context& context_;
  const Settings& settings_;
  std::string secret_;
  // Before the project is opened, so that a port that is taken leaves no project behind.
  label::Listener listener_;
  CurrentModels models_;
  std::optional<Learner> learner_;
};

}  // namespace

void run(const cotag::Context& context, const cotag::Options& project_options, const Settings& settings) {
  os::return_freed_memory();
  Service(context, project_options, settings).run();
}

}  // namespace serve
