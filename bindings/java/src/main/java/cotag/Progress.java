package cotag;

/** Hears how far work has come. It is called from other threads, one call at a time. */
@FunctionalInterface
public interface Progress {
  /**
   * It must not call cotag. What it throws cancels the work, and is thrown to that work's caller.
   */
  void report(String what, long done, long total);
}
