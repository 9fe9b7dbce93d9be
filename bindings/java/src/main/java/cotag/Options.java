package cotag;

import static cotag.Calls.terminated;

import com.sun.jna.Pointer;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** The long options of {@code cotag COMMAND --help}, without the dashes. They never change. */
public final class Options {
  private static final Set<String> OF_CONTEXT = Set.of("threads", "plugin-dir");
  private static final List<Class<?>> TYPES =
      List.of(
          CharSequence.class,
          Path.class,
          File.class,
          Number.class,
          Boolean.class,
          Corpus.class,
          Model.class);

  private final List<Map.Entry<String, Object>> entries;
  private final Progress progress;

  private Options(List<Map.Entry<String, Object>> entries, Progress progress) {
    this.entries = entries;
    this.progress = progress;
  }

  public static Options none() {
    return new Options(List.of(), null);
  }

  /** As {@link #with}. */
  public static Options of(String key, Object value) {
    return none().with(key, value);
  }

  /**
   * These and one more. A key may repeat.
   *
   * @param value a string, a path, a number or a boolean; or in place of a path, a {@link Corpus}
   *     or a {@link Model}
   */
  public Options with(String key, Object value) {
    if (TYPES.stream().noneMatch(type -> type.isInstance(value))) {
      throw new IllegalArgumentException(
          "The option '%s' cannot take %s. Give a string, path, number, boolean, Corpus or Model."
              .formatted(key, value));
    }
    List<Map.Entry<String, Object>> more = new ArrayList<>(entries);
    more.add(Map.entry(key, value));
    return new Options(more, progress);
  }

  public Options withProgress(Progress listener) {
    return new Options(entries, listener);
  }

  Progress progress() {
    return progress;
  }

  Options ofContext() {
    return new Options(
        entries.stream().filter(e -> OF_CONTEXT.contains(e.getKey())).toList(), null);
  }

  Options ofCommand() {
    return new Options(
        entries.stream().filter(e -> !OF_CONTEXT.contains(e.getKey())).toList(), null);
  }

  /** These, and those of the others whose keys are not among them. */
  Options over(Options others) {
    List<Map.Entry<String, Object>> all = new ArrayList<>(others.entries);
    all.removeIf(other -> entries.stream().anyMatch(own -> own.getKey().equals(other.getKey())));
    all.addAll(entries);
    return new Options(all, progress);
  }

  <T> T lend(Function<Pointer, T> work) {
    Pointer options = Calls.make(Api::cotag_options_create);
    try {
      entries.forEach(entry -> add(options, terminated(entry.getKey()), entry.getValue()));
      return work.apply(options);
    } finally {
      Api.cotag_options_destroy(options);
    }
  }

  private static void add(Pointer options, byte[] key, Object value) {
    Calls.call(
        error -> {
          if (value instanceof Corpus corpus) {
            return corpus.handle.read(it -> Api.cotag_options_add_corpus(options, key, it, error));
          }
          if (value instanceof Model model) {
            return model.handle.read(it -> Api.cotag_options_add_model(options, key, it, error));
          }
          return Api.cotag_options_add(options, key, terminated(value.toString()), error);
        });
  }
}
