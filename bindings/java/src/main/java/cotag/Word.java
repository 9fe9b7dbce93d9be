package cotag;

/** A word of an {@link Annotation}. */
public final class Word {
  private final Annotation of;
  private final int at;

  Word(Annotation of, int at) {
    this.of = of;
    this.at = at;
  }

  public String form() {
    return of.forms.get(at);
  }

  /** Its value in the model's first layer. */
  public String tag() {
    return of.values[0].get(at);
  }

  /** "_" where it has none, as for a word without features. */
  public String value(String layer) {
    return of.values[Layer.numberOf(layer, of.layers)].get(at);
  }

  /** From 0 to 1. NaN without the option "confidence". */
  public double confidence(String layer) {
    float[] all = of.confidences[Layer.numberOf(layer, of.layers)];
    return all == null ? Double.NaN : all[at];
  }

  /**
   * Where its written token starts, as {@link String#substring} counts; -1 for a corpus. The words
   * of one token, as "de" and "le" are of "du", have the same place.
   */
  public int start() {
    return of.offset(2 * at);
  }

  /** Just after that token; -1 for a corpus. */
  public int end() {
    return of.offset(2 * at + 1);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Word word && word.of == of && word.at == at;
  }

  @Override
  public int hashCode() {
    return 31 * of.hashCode() + at;
  }

  @Override
  public String toString() {
    return form() + "/" + tag();
  }
}
