package cotag;

import static cotag.Calls.terminated;

import com.sun.jna.Pointer;
import java.util.Optional;

/** A command's figures. It is small, and may be left to the garbage collector. */
public final class Result implements AutoCloseable {
  private final Handle handle;

  Result(Pointer result) {
    handle = new Handle("result", result, Api::cotag_result_destroy);
  }

  /** By a JSON pointer, such as "/score". NaN where there is no number. */
  public double number(String pointer) {
    return handle.read(it -> Api.cotag_result_number(it, terminated(pointer)));
  }

  public Optional<String> string(String pointer) {
    return Optional.ofNullable(
        handle.read(it -> Calls.string(Api.cotag_result_string(it, terminated(pointer)))));
  }

  /** What {@code --json} prints. */
  public String json() {
    return handle.read(it -> Calls.string(Api.cotag_result_json(it)));
  }

  /** The same for people. */
  public String text() {
    return handle.read(it -> Calls.string(Api.cotag_result_text(it)));
  }

  @Override
  public void close() {
    handle.close();
  }
}
