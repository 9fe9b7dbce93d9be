package cotag;

import com.sun.jna.Pointer;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.IntFunction;

/** The words of a text with every layer. It never changes, and needs no closing. */
public final class Annotation {
  final List<String> layers;
  final Column forms;
  final Column[] values;
  final float[][] confidences;
  private final int[] sentenceStarts;
  private final int[] offsets;
  private final List<Span> spans = new ArrayList<>();

  /** The text and its bytes are null for a corpus. */
  Annotation(Pointer source, List<String> layers, String text, byte[] bytes) {
    this.layers = layers;
    int count = (int) Api.cotag_annotation_word_count(source);
    int sentences = (int) Api.cotag_annotation_sentence_count(source);
    sentenceStarts = Api.cotag_annotation_sentence_starts(source).getIntArray(0, sentences + 1);
    forms =
        new Column(
            Api.cotag_annotation_word_ids(source),
            count,
            word -> Api.cotag_annotation_word(source, word));
    values = new Column[layers.size()];
    confidences = new float[layers.size()][];
    for (int at = 0; at < values.length; at++) {
      int layer = at;
      Pointer ids = Api.cotag_annotation_value_ids(source, layer);
      values[layer] =
          new Column(ids, count, word -> Api.cotag_annotation_value(source, layer, word));
      Pointer sure = Api.cotag_annotation_confidences(source, layer);
      confidences[layer] = sure == null ? null : sure.getFloatArray(0, count);
    }
    Pointer places = Api.cotag_annotation_token_offsets(source);
    offsets = places == null ? null : places.getIntArray(0, 2 * count);
    if (offsets != null && bytes.length != text.length()) {
      toChars(offsets, bytes);
    }
    for (long span = 0, end = Api.cotag_annotation_span_count(source); span < end; span++) {
      spans.add(spanOf(source, span, text));
    }
  }

  /** Offsets only go back for the words of one token, so one walk along the bytes does it. */
  private static void toChars(int[] offsets, byte[] bytes) {
    int at = 0;
    int chars = 0;
    for (int each = 0; each < offsets.length; each++) {
      for (; at < offsets[each]; at++) {
        chars += charsOf(bytes[at]);
      }
      for (; at > offsets[each]; at--) {
        chars -= charsOf(bytes[at - 1]);
      }
      offsets[each] = chars;
    }
  }

  private static int charsOf(byte utf8) {
    return (utf8 & 0xC0) == 0x80 ? 0 : (utf8 & 0xF8) == 0xF0 ? 2 : 1;
  }

  private Span spanOf(Pointer source, long span, String text) {
    int layer = (int) Api.cotag_annotation_span_layer(source, span);
    int first = (int) Api.cotag_annotation_span_first_word(source, span);
    int count = (int) Api.cotag_annotation_span_word_count(source, span);
    int start = offset(2 * first);
    int end = offset(2 * (first + count) - 1);
    return new Span(
        layers.get(layer),
        Calls.string(Api.cotag_annotation_span_type(source, span)),
        text == null
            ? String.join(" ", new View<>(count, at -> forms.get(first + at)))
            : text.substring(start, end),
        start,
        end,
        first,
        count,
        confidences[layer] == null
            ? Double.NaN
            : Api.cotag_annotation_span_confidence(source, span));
  }

  int offset(int at) {
    return offsets == null ? -1 : offsets[at];
  }

  /** Those of all sentences. */
  public List<Word> words() {
    return words(0, sentenceStarts[sentenceStarts.length - 1]);
  }

  private List<Word> words(int first, int end) {
    return new View<>(end - first, at -> new Word(this, first + at));
  }

  public List<List<Word>> sentences() {
    return new View<>(
        sentenceStarts.length - 1, at -> words(sentenceStarts[at], sentenceStarts[at + 1]));
  }

  /** Layer by layer, in the order of the text. */
  public List<Span> spans() {
    return Collections.unmodifiableList(spans);
  }

  private static final class View<T> extends AbstractList<T> implements RandomAccess {
    private final int size;
    private final IntFunction<T> item;

    View(int size, IntFunction<T> item) {
      this.size = size;
      this.item = item;
    }

    @Override
    public T get(int at) {
      return item.apply(Objects.checkIndex(at, size));
    }

    @Override
    public int size() {
      return size;
    }
  }
}
