package cotag;

/** A failure, with its place, its cause and the remedy. */
public final class CotagException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Whose fault it is. */
  public enum Kind {
    /** A file, a corpus or a model is missing or wrong. */
    INPUT,
    /** An option or an argument is. */
    USAGE,
    /** Such as a full disk. */
    SYSTEM,
    PLUGIN,
    MEMORY,
    INTERNAL
  }

  private final Kind kind;

  CotagException(Kind kind, String message) {
    super(message);
    this.kind = kind;
  }

  public Kind kind() {
    return kind;
  }
}
