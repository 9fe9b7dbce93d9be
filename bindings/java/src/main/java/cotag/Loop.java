package cotag;

import com.sun.jna.Pointer;
import com.sun.jna.ptr.PointerByReference;
import java.util.Optional;
import java.util.function.Function;

/**
 * {@link Model#bootstrap}, a round at a time. Between rounds, and after the last, it takes more
 * labels and text. After a cancel it stands at its last finished round, and can go on.
 */
public final class Loop implements AutoCloseable {
  private final Context context;
  private final Handle handle;
  private final Options settings;

  /** Trains on the seed, with the options of {@code cotag bootstrap}. */
  public Loop(Options options) {
    settings = options.ofContext();
    Context own = new Context(options);
    context = own;
    try {
      handle =
          options
              .ofCommand()
              .lend(
                  given ->
                      own.run(
                          it ->
                              new Handle(
                                  "loop",
                                  Calls.make(
                                      (out, error) -> Api.cotag_loop_create(it, given, out, error)),
                                  Api::cotag_loop_destroy)));
    } catch (RuntimeException failure) {
      own.close();
      throw failure;
    }
  }

  /** Runs a round. Empty when the run has ended. */
  public Optional<Round> step() {
    return run(
        loop -> {
          Pointer line = Calls.make((out, error) -> Api.cotag_loop_step(loop, out, error));
          Api.cotag_result_destroy(line);
          return line == null ? Optional.empty() : Optional.of(roundOf(loop));
        });
  }

  public Round lastRound() {
    return handle.read(Loop::roundOf);
  }

  /** The sentences of the pool to label next, with about so many words. */
  public Corpus suggest(int budget) {
    return suggest(Options.of("budget", budget));
  }

  /** With "budget", "unit", "random-share", "select" and "random-seed". */
  public Corpus suggest(Options options) {
    return options.lend(
        given ->
            run(
                loop ->
                    new Corpus(
                        Calls.make(
                            (out, error) -> Api.cotag_loop_suggest(loop, given, out, error)))));
  }

  /** Learns again as if the seed had had these too. A failure adds nothing. */
  public void addLabels(Corpus labels) {
    add(labels, Api::cotag_loop_add_labels);
  }

  /** The same for the pool. */
  public void addText(Corpus text) {
    add(text, Api::cotag_loop_add_text);
  }

  /** As of the last finished round. It outlasts the loop. */
  public Model model() {
    return run(
        loop ->
            new Model(
                Calls.make((out, error) -> Api.cotag_loop_model(loop, out, error)), settings));
  }

  public Result summary() {
    return run(
        loop -> new Result(Calls.make((out, error) -> Api.cotag_loop_summary(loop, out, error))));
  }

  private interface Adding {
    int add(Pointer loop, Pointer corpus, PointerByReference error);
  }

  private void add(Corpus corpus, Adding adding) {
    corpus.handle.read(
        it ->
            run(
                loop -> {
                  Calls.call(error -> adding.add(loop, it, error));
                  return null;
                }));
  }

  private <T> T run(Function<Pointer, T> work) {
    return handle.change(loop -> context.run(unused -> work.apply(loop)));
  }

  private static Round roundOf(Pointer loop) {
    Pointer round = Calls.make((out, error) -> Api.cotag_loop_last_round(loop, out, error));
    try {
      return new Round(
          Api.cotag_round_number(round),
          Calls.string(Api.cotag_round_student(round)),
          Calls.string(Api.cotag_round_teacher(round)),
          Api.cotag_round_cache_count(round),
          Api.cotag_round_selected_count(round),
          Api.cotag_round_labelled_count(round),
          Api.cotag_round_agreement(round),
          Api.cotag_round_dev_score(round),
          Api.cotag_round_rolled_back(round) != 0);
    } finally {
      Api.cotag_round_destroy(round);
    }
  }

  @Override
  public void close() {
    handle.close();
    context.close();
  }
}
