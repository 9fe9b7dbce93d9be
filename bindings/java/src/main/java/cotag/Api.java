package cotag;

import com.sun.jna.Callback;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;

/** The part of cotag.h that is used. A test holds each line to the header. */
final class Api {
  static final int COTAG_OK = 0;
  static final int COTAG_ERROR_INPUT = 1;
  static final int COTAG_ERROR_USAGE = 2;
  static final int COTAG_ERROR_CANCELLED = 3;
  static final int COTAG_ERROR_SYSTEM = 4;
  static final int COTAG_ERROR_PLUGIN = 5;
  static final int COTAG_ERROR_MEMORY = 6;
  static final int COTAG_LEVEL_WARNING = 2;
  static final int COTAG_ASKED_NO = 0;

  static {
    Native.register(Api.class, Library.load());
  }

  private Api() {}

  interface LogListener extends Callback {
    void invoke(Pointer data, int level, Pointer message);
  }

  interface ProgressListener extends Callback {
    void invoke(Pointer data, Pointer what, long done, long total);
  }

  static native Pointer cotag_version();

  static native Pointer cotag_error_message(Pointer error);

  static native void cotag_error_destroy(Pointer error);

  static native Pointer cotag_result_json(Pointer result);

  static native Pointer cotag_result_text(Pointer result);

  static native double cotag_result_number(Pointer result, byte[] pointer);

  static native Pointer cotag_result_string(Pointer result, byte[] pointer);

  static native void cotag_result_destroy(Pointer result);

  static native Pointer cotag_buffer_data(Pointer buffer);

  static native long cotag_buffer_size(Pointer buffer);

  static native void cotag_buffer_destroy(Pointer buffer);

  static native int cotag_options_create(PointerByReference options, PointerByReference error);

  static native int cotag_options_add(
      Pointer options, byte[] key, byte[] value, PointerByReference error);

  static native int cotag_options_add_corpus(
      Pointer options, byte[] key, Pointer corpus, PointerByReference error);

  static native int cotag_options_add_model(
      Pointer options, byte[] key, Pointer model, PointerByReference error);

  static native void cotag_options_destroy(Pointer options);

  static native int cotag_context_create(
      Pointer options, PointerByReference context, PointerByReference error);

  static native void cotag_context_set_log(Pointer context, LogListener listener, Pointer data);

  static native void cotag_context_set_progress(
      Pointer context, ProgressListener listener, Pointer data);

  static native void cotag_context_cancel(Pointer context);

  static native void cotag_context_reset(Pointer context);

  static native void cotag_context_destroy(Pointer context);

  static native int cotag_command_run(
      Pointer context,
      byte[] command,
      Pointer options,
      PointerByReference result,
      PointerByReference error);

  static native int cotag_corpus_create(PointerByReference corpus, PointerByReference error);

  static native int cotag_corpus_read_file(
      Pointer context,
      byte[] path,
      Pointer options,
      PointerByReference corpus,
      PointerByReference error);

  static native int cotag_corpus_read_buffer(
      Pointer context,
      byte[] bytes,
      long size,
      Pointer options,
      PointerByReference corpus,
      PointerByReference error);

  static native int cotag_corpus_add_sentence(
      Pointer corpus,
      Pointer words,
      Pointer tags,
      long count,
      double weight,
      PointerByReference error);

  static native int cotag_corpus_set_values(
      Pointer corpus,
      long sentence,
      byte[] layer,
      Pointer values,
      long count,
      PointerByReference error);

  static native int cotag_corpus_begin_document(Pointer corpus, PointerByReference error);

  static native long cotag_corpus_sentence_count(Pointer corpus);

  static native long cotag_corpus_sentence_length(Pointer corpus, long sentence);

  static native Pointer cotag_corpus_word(Pointer corpus, long token);

  static native Pointer cotag_corpus_tag(Pointer corpus, long token);

  static native long cotag_corpus_layer_count(Pointer corpus);

  static native Pointer cotag_corpus_layer_name(Pointer corpus, long layer);

  static native Pointer cotag_corpus_value(Pointer corpus, long layer, long token);

  static native int cotag_corpus_asked(Pointer corpus, long token);

  static native void cotag_corpus_destroy(Pointer corpus);

  static native int cotag_model_train(
      Pointer context,
      Pointer options,
      PointerByReference model,
      PointerByReference summary,
      PointerByReference error);

  static native int cotag_model_bootstrap(
      Pointer context,
      Pointer options,
      PointerByReference model,
      PointerByReference summary,
      PointerByReference error);

  static native int cotag_model_load_file(
      Pointer context, byte[] path, PointerByReference model, PointerByReference error);

  static native int cotag_model_load_buffer(
      Pointer context, byte[] bytes, long size, PointerByReference model, PointerByReference error);

  static native int cotag_model_save_file(Pointer model, byte[] path, PointerByReference error);

  static native int cotag_model_save_buffer(
      Pointer model, PointerByReference buffer, PointerByReference error);

  static native long cotag_model_layer_count(Pointer model);

  static native Pointer cotag_model_layer_name(Pointer model, long layer);

  static native Pointer cotag_model_layer_kind(Pointer model, long layer);

  static native void cotag_model_destroy(Pointer model);

  static native int cotag_tagger_create(
      Pointer context,
      Pointer model,
      Pointer options,
      PointerByReference tagger,
      PointerByReference error);

  static native void cotag_tagger_destroy(Pointer tagger);

  static native int cotag_tagger_annotate_text(
      Pointer tagger,
      byte[] text,
      long size,
      PointerByReference annotation,
      PointerByReference error);

  static native int cotag_tagger_annotate_corpus(
      Pointer tagger, Pointer corpus, PointerByReference annotation, PointerByReference error);

  static native long cotag_annotation_sentence_count(Pointer annotation);

  static native Pointer cotag_annotation_word(Pointer annotation, long word);

  static native Pointer cotag_annotation_value(Pointer annotation, long layer, long word);

  static native long cotag_annotation_word_count(Pointer annotation);

  static native Pointer cotag_annotation_sentence_starts(Pointer annotation);

  static native Pointer cotag_annotation_token_offsets(Pointer annotation);

  static native Pointer cotag_annotation_word_ids(Pointer annotation);

  static native Pointer cotag_annotation_value_ids(Pointer annotation, long layer);

  static native Pointer cotag_annotation_confidences(Pointer annotation, long layer);

  static native long cotag_annotation_span_count(Pointer annotation);

  static native long cotag_annotation_span_layer(Pointer annotation, long span);

  static native Pointer cotag_annotation_span_type(Pointer annotation, long span);

  static native long cotag_annotation_span_first_word(Pointer annotation, long span);

  static native long cotag_annotation_span_word_count(Pointer annotation, long span);

  static native double cotag_annotation_span_confidence(Pointer annotation, long span);

  static native void cotag_annotation_destroy(Pointer annotation);

  static native int cotag_loop_create(
      Pointer context, Pointer options, PointerByReference loop, PointerByReference error);

  static native int cotag_loop_step(
      Pointer loop, PointerByReference round, PointerByReference error);

  static native int cotag_loop_add_labels(Pointer loop, Pointer labels, PointerByReference error);

  static native int cotag_loop_add_text(Pointer loop, Pointer text, PointerByReference error);

  static native int cotag_loop_suggest(
      Pointer loop, Pointer options, PointerByReference questions, PointerByReference error);

  static native int cotag_loop_last_round(
      Pointer loop, PointerByReference round, PointerByReference error);

  static native int cotag_loop_model(
      Pointer loop, PointerByReference model, PointerByReference error);

  static native int cotag_loop_summary(
      Pointer loop, PointerByReference summary, PointerByReference error);

  static native void cotag_loop_destroy(Pointer loop);

  static native int cotag_round_number(Pointer round);

  static native Pointer cotag_round_student(Pointer round);

  static native Pointer cotag_round_teacher(Pointer round);

  static native long cotag_round_cache_count(Pointer round);

  static native long cotag_round_selected_count(Pointer round);

  static native long cotag_round_labelled_count(Pointer round);

  static native int cotag_round_rolled_back(Pointer round);

  static native double cotag_round_agreement(Pointer round);

  static native double cotag_round_dev_score(Pointer round);

  static native void cotag_round_destroy(Pointer round);
}
