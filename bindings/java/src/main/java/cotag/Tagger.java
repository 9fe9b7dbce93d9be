package cotag;

import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Function;
import java.util.function.ToIntBiFunction;

/** A model at work, for any number of threads. It gets faster as it meets words, so keep it. */
public final class Tagger implements AutoCloseable {
  private final Handle handle;
  private final List<String> layers;
  private final Options options;
  // The library's taggers serve one thread each. The last to come back knows the most words.
  private final Deque<Pointer> idle = new ConcurrentLinkedDeque<>();
  private final Handle model;

  Tagger(Handle model, List<Layer> layers, Options given) {
    this.model = model;
    this.layers = layers.stream().map(Layer::name).toList();
    options = given.ofCommand();
    Pointer context =
        given
            .ofContext()
            .lend(it -> Calls.make((out, error) -> Api.cotag_context_create(it, out, error)));
    Deque<Pointer> taggers = idle;
    handle =
        new Handle(
            "tagger",
            context,
            each -> {
              taggers.forEach(Api::cotag_tagger_destroy);
              Api.cotag_context_destroy(each);
            });
  }

  /** Splits raw text as the model has learned to. A line is a paragraph. */
  public Annotation annotate(String text) {
    byte[] bytes = Calls.utf8(text);
    return lend(
        tagger ->
            copy(
                (out, error) ->
                    Api.cotag_tagger_annotate_text(tagger, bytes, bytes.length, out, error),
                text,
                bytes));
  }

  /** Takes the words as they are. */
  public Annotation annotate(Corpus words) {
    return lend(
        tagger ->
            words.handle.read(
                corpus ->
                    copy(
                        (out, error) ->
                            Api.cotag_tagger_annotate_corpus(tagger, corpus, out, error),
                        null,
                        null)));
  }

  /** The first layer of one sentence. */
  public List<String> tag(List<String> words) {
    if (words.isEmpty()) {
      return List.of();
    }
    try (Corpus sentence = new Corpus()) {
      return annotate(sentence.add(words)).words().stream().map(Word::tag).toList();
    }
  }

  private Annotation copy(
      ToIntBiFunction<PointerByReference, PointerByReference> function, String text, byte[] bytes) {
    Pointer annotation = Calls.make(function);
    try {
      return new Annotation(annotation, layers, text, bytes);
    } finally {
      Api.cotag_annotation_destroy(annotation);
    }
  }

  <T> T lend(Function<Pointer, T> work) {
    return model.read(
        it ->
            handle.read(
                context -> {
                  Pointer tagger = idle.poll();
                  if (tagger == null) {
                    tagger =
                        options.lend(
                            given ->
                                Calls.make(
                                    (out, error) ->
                                        Api.cotag_tagger_create(context, it, given, out, error)));
                  }
                  try {
                    return work.apply(tagger);
                  } finally {
                    idle.push(tagger);
                  }
                }));
  }

  @Override
  public void close() {
    handle.close();
  }
}
