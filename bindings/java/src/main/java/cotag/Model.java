package cotag;

import static cotag.Calls.string;
import static cotag.Calls.terminated;

import com.sun.jna.Pointer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;

/** What has been learned. It never changes, and any number of threads may share it. */
public final class Model implements AutoCloseable {
  final Handle handle;
  private final Options settings;
  private final List<Layer> layers;
  private final Tagger tagger;

  Model(Pointer model, Options options) {
    handle = new Handle("model", model, Api::cotag_model_destroy);
    settings = options.ofContext();
    layers =
        LongStream.range(0, Api.cotag_model_layer_count(model))
            .mapToObj(
                at ->
                    new Layer(
                        string(Api.cotag_model_layer_name(model, at)),
                        string(Api.cotag_model_layer_kind(model, at))))
            .toList();
    tagger = new Tagger(handle, layers, settings);
  }

  /** Learns from "seed" and "pool", with the options of {@code cotag bootstrap}. */
  public static Model bootstrap(Options options) {
    return Context.once(
        options,
        (context, given) ->
            new Model(
                Calls.make(
                    (out, error) -> Api.cotag_model_bootstrap(context, given, out, null, error)),
                options));
  }

  /** Learns from "seed" without rounds, with the options of {@code cotag train}. */
  public static Model train(Options options) {
    return Context.once(
        options,
        (context, given) ->
            new Model(
                Calls.make((out, error) -> Api.cotag_model_train(context, given, out, null, error)),
                options));
  }

  public static Model load(Path file) {
    return load(file, Options.none());
  }

  /** With the options "threads" and "plugin-dir". */
  public static Model load(Path file, Options options) {
    byte[] path = terminated(file.toString());
    try (Context context = new Context(options, options)) {
      return context.run(
          it ->
              new Model(
                  Calls.make((out, error) -> Api.cotag_model_load_file(it, path, out, error)),
                  options));
    }
  }

  /** From {@link #toBytes} or the bytes of a file, such as a resource. */
  public static Model fromBytes(byte[] bytes) {
    return Context.once(
        Options.none(),
        (context, given) ->
            new Model(
                Calls.make(
                    (out, error) ->
                        Api.cotag_model_load_buffer(context, bytes, bytes.length, out, error)),
                Options.none()));
  }

  /** A failure leaves a file that is already there as it was. */
  public void save(Path file) {
    Calls.call(
        error ->
            handle.read(it -> Api.cotag_model_save_file(it, terminated(file.toString()), error)));
  }

  public byte[] toBytes() {
    Pointer buffer =
        handle.read(it -> Calls.make((out, error) -> Api.cotag_model_save_buffer(it, out, error)));
    try {
      return Api.cotag_buffer_data(buffer)
          .getByteArray(0, Math.toIntExact(Api.cotag_buffer_size(buffer)));
    } finally {
      Api.cotag_buffer_destroy(buffer);
    }
  }

  public List<Layer> layers() {
    return layers;
  }

  /** As {@link Tagger#annotate(String)}. */
  public Annotation annotate(String text) {
    return tagger.annotate(text);
  }

  /** As {@link Tagger#annotate(Corpus)}. */
  public Annotation annotate(Corpus words) {
    return tagger.annotate(words);
  }

  /** As {@link Tagger#tag}. */
  public List<String> tag(List<String> words) {
    return tagger.tag(words);
  }

  /** One with the options "confidence", "use" or "keep-tags". It works while the model is open. */
  public Tagger tagger(Options options) {
    Tagger made = new Tagger(handle, layers, options.over(settings));
    // A wrong option shows here, and not at the first text.
    return made.lend(unused -> made);
  }

  /** Its "/score" is accuracy, or F1 for names. */
  public Result evaluate(Path gold) {
    return evaluate(Options.of("gold", gold));
  }

  public Result evaluate(Corpus gold) {
    return evaluate(Options.of("gold", gold));
  }

  /** With "gold" and the other options of {@code cotag eval}. */
  public Result evaluate(Options options) {
    return Cotag.run("eval", options.over(settings).with("model", this));
  }

  @Override
  public void close() {
    handle.close();
    tagger.close();
  }
}
