package cotag;

/**
 * A name, or another stretch of words with a label.
 *
 * @param label such as "PER"
 * @param text as it is written; of a corpus, its words with spaces between them
 * @param start where it starts in the text, as {@link String#substring} counts; -1 for a corpus
 * @param end just after its end; -1 for a corpus
 * @param firstWord in {@link Annotation#words}
 * @param confidence that of its least sure word; NaN without the option "confidence"
 */
public record Span(
    String layer,
    String label,
    String text,
    int start,
    int end,
    int firstWord,
    int wordCount,
    double confidence) {}
