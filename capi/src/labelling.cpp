// Projects of answers.
#include "capi/src/handles.hpp"
#include "engine/commands/label.hpp"
#include "engine/labelling/requests.hpp"
#include "engine/labelling/take_away.hpp"

using namespace cotag;
using namespace cotag::capi;

struct cotag_labelling {
  labelling::Project project;
};

cotag_status cotag_labelling_open(const cotag_context* context, const cotag_options* options,
                                  cotag_labelling** labelling, cotag_error** error) {
  return produce(labelling, error, [&] {
    const Request request = make_request(context, options, find_command("label").options);
    return new cotag_labelling{{request.runtime, context->registry, givens_of(request)}};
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
    Options wish = options == nullptr ? Options() : options->arguments.options;
    wish.check(
        {{.name = "what", .type = OptionType::choice, .placeholder = "model|labels|pool", .required = true},
         {.name = "to", .default_value = "conllu"}});
    if (wish.text("what") == "model") return new cotag_buffer{labelling::model_file(project)};
    if (wish.text("what") == "labels")
      return new cotag_buffer{labelling::labels_file(project, wish.text("to"))};
    return new cotag_buffer{labelling::tagged_pool_file(project, wish.text("to"))};
  });
}

void cotag_labelling_destroy(cotag_labelling* labelling) { delete labelling; }
