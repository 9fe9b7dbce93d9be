// Projects of answers.
#include "capi/src/requests.hpp"
#include "engine/commands/label.hpp"
#include "engine/tools/labelling/requests.hpp"
#include "engine/tools/labelling/take_away.hpp"

using namespace cotag;
using namespace cotag::capi;

struct cotag_labelling {
  labelling::Project project;
};

cotag_status cotag_labelling_open(const cotag_context* context, const cotag_options* options,
                                  cotag_labelling** labelling, cotag_error** error) {
  return produce(labelling, error, [&] {
    const Request request = make_request(context, options, find_command("label").options);
    return new cotag_labelling{{request.runtime, context->registry, project_options_of(request)}};
  });
}

cotag_status cotag_labelling_request(cotag_labelling* labelling, const char* request, const char* arguments,
                                     cotag_result** reply, cotag_error** error) {
  return produce(reply, error, [&] {
    return new_result(labelling::reply_to(needed(labelling, "labelling").project,
                                          needed_text(request, "request"),
                                          arguments == nullptr ? "{}" : arguments));
  });
}

cotag_status cotag_labelling_learn(cotag_labelling* labelling, int* worked, cotag_error** error) {
  return barrier(error, [&] {
    needed(worked, "worked") = 0;
    *worked = needed(labelling, "labelling").project.learn() ? 1 : 0;
  });
}

cotag_status cotag_labelling_export(cotag_labelling* labelling, const cotag_options* options,
                                    cotag_buffer** buffer, cotag_error** error) {
  return produce(buffer, error, [&] {
    labelling::Project& project = needed(labelling, "labelling").project;
    Options query = options == nullptr ? Options() : options->arguments.options;
    query.check(
        {{.name = "what", .type = OptionType::choice, .placeholder = "model|labels|pool", .required = true},
         {.name = "to", .default_value = "conllu"}});
    if (query.text("what") == "model") return new cotag_buffer{labelling::model_file(project)};
    if (query.text("what") == "labels")
      return new cotag_buffer{labelling::labels_file(project, query.text("to"))};
    return new cotag_buffer{labelling::tagged_pool_file(project, query.text("to"))};
  });
}

void cotag_labelling_destroy(cotag_labelling* labelling) { delete labelling; }
