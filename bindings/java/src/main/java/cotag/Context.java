package cotag;

import com.sun.jna.Pointer;
import java.lang.System.Logger.Level;
import java.lang.ref.Reference;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Each piece of work has its own, so that an interrupt cancels nothing else. */
final class Context implements AutoCloseable {
  // The library counts on the stack that Linux gives a thread, which is eight times Java's.
  private static final long STACK_BYTES = 8 << 20;
  private static final System.Logger LOGGER = System.getLogger("cotag");
  private static final Api.LogListener LOG =
      (data, level, message) ->
          LOGGER.log(
              level == Api.COTAG_LEVEL_WARNING ? Level.WARNING : Level.DEBUG,
              Calls.string(message));

  final Handle handle;
  private final AtomicReference<Throwable> failure = new AtomicReference<>();

  Context(Options options) {
    this(options.ofContext(), options);
  }

  /** The library refuses any of the settings that is not a context's. */
  Context(Options settings, Options options) {
    Pointer context =
        settings.lend(
            given -> Calls.make((out, error) -> Api.cotag_context_create(given, out, error)));
    Api.ProgressListener listener = listener(options.progress(), context, failure);
    handle =
        new Handle(
            "context",
            context,
            each -> {
              Api.cotag_context_destroy(each);
              Reference.reachabilityFence(listener);
            });
    Api.cotag_context_set_log(context, LOG, null);
    Api.cotag_context_set_progress(context, listener, null);
  }

  private static Api.ProgressListener listener(
      Progress progress, Pointer context, AtomicReference<Throwable> failure) {
    if (progress == null) {
      return null;
    }
    return (data, what, done, total) -> {
      try {
        progress.report(Calls.string(what), done, total);
      } catch (Throwable thrown) {
        failure.compareAndSet(null, thrown);
        Api.cotag_context_cancel(context);
      }
    };
  }

  /** Does one piece of work with the options, in a context that ends with it. */
  static <T> T once(Options options, BiFunction<Pointer, Pointer, T> work) {
    try (Context context = new Context(options)) {
      return options.ofCommand().lend(given -> context.run(each -> work.apply(each, given)));
    }
  }

  /** Works on another thread, since one that is inside the library cannot be interrupted. */
  <T> T run(Function<Pointer, T> work) {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the thread is interrupted.");
    }
    return handle.change(
        context -> {
          AtomicReference<T> result = new AtomicReference<>();
          Runnable task =
              () -> {
                try {
                  result.set(work.apply(context));
                } catch (Throwable thrown) {
                  failure.compareAndSet(null, thrown);
                }
              };
          Thread worker = new Thread(null, task, "cotag", STACK_BYTES);
          worker.start();
          await(worker, context);
          Api.cotag_context_reset(context);
          Throwable thrown = failure.getAndSet(null);
          if (thrown instanceof Error error) {
            throw error;
          }
          if (thrown != null) {
            // So that it shows the caller, and not the worker.
            Throwable placed =
                thrown instanceof CotagException ? thrown.fillInStackTrace() : thrown;
            throw placed instanceof RuntimeException plain
                ? plain
                : new IllegalStateException(placed);
          }
          return result.get();
        });
  }

  private static void await(Thread worker, Pointer context) {
    boolean interrupted = false;
    while (worker.isAlive()) {
      try {
        worker.join();
      } catch (InterruptedException stop) {
        interrupted = true;
        Api.cotag_context_cancel(context);
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    handle.close();
  }
}
