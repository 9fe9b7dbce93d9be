#include "label_studio.hpp"

#include <map>
#include <set>

#include "confirmed.hpp"
#include "label_config.hpp"
#include "offsets.hpp"

namespace serve::label_studio {
namespace {

using Entries = std::map<std::string, Ledger::Entry>;

// A field may lie deeper, as in $post.body. Null where the task has no text there.
const Json& text_of(const Json& task, const std::string& field) {
  const Json* value = &member(task, "data");
  if (value->contains(field)) return (*value)[field];
  // A file of plain lines is imported so.
  if (value->contains("$undefined$")) return (*value)["$undefined$"];
  for (size_t at = 0, end = 0; at <= field.size(); at = end + 1) {
    end = std::min(field.find('.', at), field.size());
    value = &member(*value, field.substr(at, end - at).c_str());
  }
  return *value;
}

Json prediction_for(const Models& models, const std::vector<Control>& controls, const Json& task) {
  Json regions = Json::array();
  double score = 0;
  size_t scored = 0;
  std::map<std::string, Passage> passages;
  for (const Control& control : controls) {
    const Json& value = text_of(task, control.field);
    if (!value.is_string() || models.empty()) continue;
    const auto& text = value.get_ref<const std::string&>();
    if (!passages.contains(control.field)) passages[control.field] = models.annotate(text, true);
    const Passage& passage = passages[control.field];
    const Offsets offsets(text, Offsets::Unit::code_points);
    for (const Mark& mark : passage.marks(control.layer.name)) {
      // One label that the interface lacks would make Label Studio refuse the whole batch.
      const auto label = control.label_of_tag.find(mark.label);
      if (label == control.label_of_tag.end()) continue;
      regions.push_back({{"id", "cotag" + std::to_string(regions.size())},
                         {"from_name", control.name},
                         {"to_name", control.to_name},
                         {"type", "labels"},
                         {"score", mark.confidence},
                         {"value",
                          {{"start", offsets.of_byte(mark.begin)},
                           {"end", offsets.of_byte(mark.end)},
                           {"text", text.substr(mark.begin, mark.end - mark.begin)},
                           {"labels", Json::array({label->second})}}}});
    }
    // By all words, so that a task in which a name may have been missed sorts as doubtful too.
    if (const Column* column = passage.column(control.layer.name)) {
      for (const double confidence : column->confidences) score += confidence;
      scored += column->confidences.size();
    }
  }
  return {{"model_version", models.version()},
          {"score", scored == 0 ? 0 : score / static_cast<double>(scored)},
          {"result", std::move(regions)}};
}

// Imported regions may count in UTF-16, which their text then shows.
Mark mark_of(const Json& value, std::string_view text, const Offsets& offsets) {
  const auto by = [&](const Offsets& unit) -> std::optional<Mark> {
    if (!member(value, "start").is_number_integer() || !member(value, "end").is_number_integer())
      return std::nullopt;
    const std::optional<size_t> begin = unit.to_byte(value["start"]);
    const std::optional<size_t> end = unit.to_byte(value["end"]);
    return begin && end && *begin <= *end ? std::optional(Mark{*begin, *end}) : std::nullopt;
  };
  const auto is_quoted = [&](const std::optional<Mark>& mark) {
    return mark && text.substr(mark->begin, mark->end - mark->begin) == text_at(value, "text");
  };
  const std::optional<Mark> usual = by(offsets);
  if (!is_quoted(usual) && !text_at(value, "text").empty()) {
    if (const std::optional<Mark> other = by(Offsets(text, Offsets::Unit::utf16)); is_quoted(other))
      return *other;
  }
  if (!usual)
    reject("The region from " + member(value, "start").dump() + " to " + member(value, "end").dump() +
           " is not in the task's text. Mend it in Label Studio, and submit it again.");
  return *usual;
}

Marking marking_of(const Control& control, std::string_view text, const Json& annotation) {
  Marking marking{control.layer};
  const Offsets offsets(text, Offsets::Unit::code_points);
  for (const Json& region : member(annotation, "result")) {
    const Json& labels = member(member(region, "value"), "labels");
    if (text_at(region, "from_name") != control.name || !labels.is_array()) continue;
    Mark& mark = marking.marks.emplace_back(mark_of(region["value"], text, offsets));
    if (labels.empty() || !labels[0].is_string()) continue;
    const auto tag = control.tag_of_label.find(labels[0]);
    mark.label = tag == control.tag_of_label.end() ? labels[0].get<std::string>() : tag->second;
  }
  return marking;
}

// To submit a task is to confirm all of it, and to skip it confirms nothing.
Json labels_of(const Models& models, const std::vector<Control>& controls, const Json& task,
               const Json& annotation) {
  if (member(annotation, "was_cancelled") == true) return nullptr;
  std::set<std::string> fields;
  for (const Control& control : controls) fields.insert(control.field);
  Json all;
  for (const std::string& field : fields) {
    if (!text_of(task, field).is_string()) continue;
    const auto& text = text_of(task, field).get_ref<const std::string&>();
    Confirmation confirmation{.covers_text = true};
    for (const Control& control : controls) {
      if (control.field == field) confirmation.markings.push_back(marking_of(control, text, annotation));
    }
    const Json labelled = labelled_sentences(text, models.annotate(text, false), std::move(confirmation));
    for (const char* key : {"layers", "sentences"}) {
      for (const Json& each : member(labelled, key)) all[key].push_back(each);
    }
  }
  return all;
}

// Another installation counts its projects from 1 too.
std::string prefix_of(const Json& request) {
  const Json& project = member(request, "project");
  return "label-studio/" + id_of(member(project, "id"), "project.id") + "@" + text_at(project, "created_at") +
         "/";
}

void take_annotations(const Models& models, const Json& request, Entries& entries) {
  const std::string prefix = prefix_of(request);
  const std::vector<Control> controls =
      controls_of(text_at(request["project"], "label_config"), models.layers());
  const auto take = [&](const Json& annotation, const Json& task) {
    const std::string source =
        prefix + id_of(member(task, "id"), "task.id") + "/" + id_of(member(annotation, "id"), "annotation.id");
    entries[source] = {labels_of(models, controls, task, annotation), text_at(annotation, "updated_at")};
  };
  const Json& annotations = member(request, "annotation");
  if (!annotations.is_array()) return take(annotations, member(request, "task"));
  for (const Json& annotation : annotations) {
    // One click turns all predictions into annotations, which nobody has then read.
    if (!member(annotation, "parent_prediction").is_null()) continue;
    for (const Json& task : member(request, "task")) {
      if (member(task, "id") == member(annotation, "task")) take(annotation, task);
    }
  }
}

void take_deletions(const Ledger& ledger, const Json& request, bool of_tasks, Entries& entries) {
  const std::string prefix = prefix_of(request);
  std::set<std::string> ids;
  for (const Json& each : member(request, of_tasks ? "tasks" : "annotations"))
    ids.insert(id_of(member(each, "id"), "the id of what was deleted"));
  for (const std::string& source : ledger.sources(prefix)) {
    const size_t slash = source.rfind('/');
    if (ids.contains(of_tasks ? source.substr(prefix.size(), slash - prefix.size()) : source.substr(slash + 1)))
      entries[source] = {nullptr, Ledger::for_good};
  }
}

}  // namespace

// The request also has a key to Label Studio's API, which is neither used nor kept.
Json setup(const Models& models, const Json& request) {
  controls_of(text_at(request, "schema"), models.layers());
  return {{"model_version", models.version()}};
}

// Label Studio wants one result for each task, also where there is nothing to say.
Json predict(const Models& models, const Json& request) {
  if (!member(request, "tasks").is_array()) reject("The request lacks tasks. Send it as Label Studio does.");
  const std::vector<Control> controls = controls_of(text_at(request, "label_config"), models.layers());
  Json results = Json::array();
  for (const Json& task : request["tasks"]) results.push_back(prediction_for(models, controls, task));
  return {{"results", std::move(results)}, {"model_version", models.version()}};
}

void webhook(const Models& models, Ledger& ledger, const Json& request) {
  const std::string& action = text_at(request, "action");
  Entries entries;
  if (action == "ANNOTATION_CREATED" || action == "ANNOTATION_UPDATED" || action == "ANNOTATIONS_CREATED")
    take_annotations(models, request, entries);
  if (action == "ANNOTATIONS_DELETED" || action == "TASKS_DELETED")
    take_deletions(ledger, request, action == "TASKS_DELETED", entries);
  ledger.write(entries);
}

}  // namespace serve::label_studio
