package cotag;

/** The library as a whole. */
public final class Cotag {
  private Cotag() {}

  /** The release, such as "1.1.0". */
  public static String version() {
    return Calls.string(Api.cotag_version());
  }

  /** Runs any command of the command line, such as "convert". */
  public static Result run(String command, Options options) {
    byte[] name = Calls.terminated(command);
    return Context.once(
        options,
        (context, given) ->
            new Result(
                Calls.make(
                    (out, error) -> Api.cotag_command_run(context, name, given, out, error))));
  }
}
