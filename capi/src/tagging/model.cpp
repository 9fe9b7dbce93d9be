// Loading a model, and what it has.
#include "capi/src/tagging/handles.hpp"
#include "engine/core/layers/annotator.hpp"

using namespace cotag;
using namespace cotag::capi;

cotag_model* capi::new_model(Model model) {
  const auto user_tags = std::make_shared<const Tagset>(written_tagset(model));
  std::vector<LayerSpec> layers = model.written_layers();
  for (LayerSpec& layer : layers) layer.name = layer.title();
  return new cotag_model{std::make_shared<const Model>(std::move(model)), user_tags, std::move(layers)};
}

cotag_status cotag_model_load_file(const cotag_context* context, const char* path, cotag_model** model,
                                   cotag_error** error) {
  return produce(model, error, [&] {
    Registry& registry = *needed(context, "context").registry;
    return new_model(Model::load_file(context->runtime, registry, needed_text(path, "path")));
  });
}

cotag_status cotag_model_load_buffer(const cotag_context* context, const void* bytes, size_t size,
                                     cotag_model** model, cotag_error** error) {
  return produce(model, error, [&] {
    Registry& registry = *needed(context, "context").registry;
    return new_model(Model::load(context->runtime, registry, needed_bytes(bytes, size), buffer_name));
  });
}

size_t cotag_model_tag_count(const cotag_model* model) {
  return model == nullptr ? 0 : model->user_tags->size();
}

const char* cotag_model_tag_name(const cotag_model* model, size_t tag) {
  return tag < cotag_model_tag_count(model) ? model->user_tags->name(static_cast<Tag>(tag)).data() : nullptr;
}

size_t cotag_model_layer_count(const cotag_model* model) { return model == nullptr ? 0 : model->layers.size(); }

const char* cotag_model_layer_name(const cotag_model* model, size_t layer) {
  return layer < cotag_model_layer_count(model) ? model->layers[layer].name.c_str() : nullptr;
}

const char* cotag_model_layer_kind(const cotag_model* model, size_t layer) {
  return layer < cotag_model_layer_count(model) ? model->layers[layer].kind.c_str() : nullptr;
}

void cotag_model_destroy(cotag_model* model) { delete model; }
