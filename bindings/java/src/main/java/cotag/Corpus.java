package cotag;

import static cotag.Calls.string;
import static cotag.Calls.strings;
import static cotag.Calls.terminated;

import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.ToIntBiFunction;
import java.util.stream.LongStream;

/** Sentences of words with any labels. A label that is unknown is null, and spans are IOB2. */
public final class Corpus implements AutoCloseable {
  final Handle handle;
  // The first word of each sentence, as far as it has been needed.
  private final List<Long> starts = new ArrayList<>(List.of(0L));

  /** An empty one. */
  public Corpus() {
    this(Calls.make(Api::cotag_corpus_create));
  }

  Corpus(Pointer corpus) {
    handle = new Handle("corpus", corpus, Api::cotag_corpus_destroy);
  }

  /** A file in any format that cotag reads. */
  public static Corpus read(Path file) {
    return read(file, Options.none());
  }

  /** With options such as "format", "column" and "raw". */
  public static Corpus read(Path file, Options options) {
    byte[] path = terminated(file.toString());
    return Context.once(
        options,
        (context, given) ->
            new Corpus(
                Calls.make(
                    (out, error) -> Api.cotag_corpus_read_file(context, path, given, out, error))));
  }

  /** The same for a file's content. With the option "raw", this splits running text. */
  public static Corpus parse(String text, Options options) {
    byte[] bytes = Calls.utf8(text);
    return Context.once(
        options.over(Options.of("encoding", "utf-8")),
        (context, given) ->
            new Corpus(
                Calls.make(
                    (out, error) ->
                        Api.cotag_corpus_read_buffer(
                            context, bytes, bytes.length, given, out, error))));
  }

  /** Adds a sentence without labels. */
  public Corpus add(List<String> words) {
    return add(words, null);
  }

  public Corpus add(List<String> words, List<String> tags) {
    if (tags != null && tags.size() != words.size()) {
      throw new IllegalArgumentException(
          "There are %d words and %d tags. Give one a word, and null where it is unknown."
              .formatted(words.size(), tags.size()));
    }
    return change(
        (it, error) ->
            Api.cotag_corpus_add_sentence(
                it, strings(words), strings(tags), words.size(), 1, error));
  }

  /** The next sentence starts a document. */
  public Corpus beginDocument() {
    return change(Api::cotag_corpus_begin_document);
  }

  public Corpus setTags(int sentence, List<String> tags) {
    return setValues(sentence, null, tags);
  }

  /** Sets a layer, which may be new. "_" says that a word has no value. */
  public Corpus setValues(int sentence, String layer, List<String> values) {
    Objects.checkIndex(sentence, size());
    byte[] name = layer == null ? null : terminated(layer);
    return change(
        (it, error) ->
            Api.cotag_corpus_set_values(it, sentence, name, strings(values), values.size(), error));
  }

  /** In sentences. */
  public int size() {
    return Math.toIntExact(handle.read(Api::cotag_corpus_sentence_count));
  }

  /** Those that have a name and any value. */
  public List<String> layers() {
    return handle.read(
        it ->
            LongStream.range(0, Api.cotag_corpus_layer_count(it))
                .mapToObj(layer -> string(Api.cotag_corpus_layer_name(it, layer)))
                .toList());
  }

  public List<String> words(int sentence) {
    return eachWord(sentence, (it, word) -> string(Api.cotag_corpus_word(it, word)));
  }

  public List<String> tags(int sentence) {
    return eachWord(sentence, (it, word) -> string(Api.cotag_corpus_tag(it, word)));
  }

  public List<String> values(int sentence, String layer) {
    int number = Layer.numberOf(layer, layers());
    return eachWord(sentence, (it, word) -> string(Api.cotag_corpus_value(it, number, word)));
  }

  /** For each word, whether {@link Loop#suggest} asks for its label. */
  public List<Boolean> asked(int sentence) {
    return eachWord(sentence, (it, word) -> Api.cotag_corpus_asked(it, word) != Api.COTAG_ASKED_NO);
  }

  private Corpus change(ToIntBiFunction<Pointer, PointerByReference> function) {
    Calls.call(error -> handle.change(it -> function.applyAsInt(it, error)));
    return this;
  }

  private <T> List<T> eachWord(int sentence, BiFunction<Pointer, Long, T> item) {
    Objects.checkIndex(sentence, size());
    return handle.change(
        it -> {
          for (int last = starts.size() - 1; last <= sentence; last++) {
            starts.add(starts.get(last) + Api.cotag_corpus_sentence_length(it, last));
          }
          return LongStream.range(starts.get(sentence), starts.get(sentence + 1))
              .mapToObj(word -> item.apply(it, word))
              .toList();
        });
  }

  @Override
  public void close() {
    handle.close();
  }
}
