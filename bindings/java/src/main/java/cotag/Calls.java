package cotag;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Pointer;
import com.sun.jna.StringArray;
import com.sun.jna.ptr.PointerByReference;
import cotag.CotagException.Kind;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.ToIntBiFunction;
import java.util.function.ToIntFunction;

/** The C API's conventions for failures and strings. */
final class Calls {
  private Calls() {}

  static void call(ToIntFunction<PointerByReference> function) {
    PointerByReference error = new PointerByReference();
    int status = function.applyAsInt(error);
    if (status == Api.COTAG_OK) {
      return;
    }
    String message = string(Api.cotag_error_message(error.getValue()));
    Api.cotag_error_destroy(error.getValue());
    throw switch (status) {
      case Api.COTAG_ERROR_CANCELLED -> new CancellationException(message);
      case Api.COTAG_ERROR_INPUT -> new CotagException(Kind.INPUT, message);
      case Api.COTAG_ERROR_USAGE -> new CotagException(Kind.USAGE, message);
      case Api.COTAG_ERROR_SYSTEM -> new CotagException(Kind.SYSTEM, message);
      case Api.COTAG_ERROR_PLUGIN -> new CotagException(Kind.PLUGIN, message);
      case Api.COTAG_ERROR_MEMORY -> new CotagException(Kind.MEMORY, message);
      default -> new CotagException(Kind.INTERNAL, message);
    };
  }

  /** For a function whose last arguments are its output and its error. */
  static Pointer make(ToIntBiFunction<PointerByReference, PointerByReference> function) {
    PointerByReference made = new PointerByReference();
    call(error -> function.applyAsInt(made, error));
    return made.getValue();
  }

  static String string(Pointer text) {
    return text == null ? null : text.getString(0, "UTF-8");
  }

  /** Java itself would turn half of a pair of surrogates into a question mark. */
  static byte[] utf8(String text) {
    for (int at = 0; at < text.length(); at++) {
      if (Character.isSurrogate(text.charAt(at))
          && Character.isBmpCodePoint(text.codePointAt(at++))) {
        throw new CotagException(
            Kind.INPUT,
            "the text has half of a character at index "
                + (at - 1)
                + ". Cut it between characters.");
      }
    }
    return text.getBytes(UTF_8);
  }

  static byte[] terminated(String text) {
    if (text.indexOf(0) >= 0) {
      throw new CotagException(
          Kind.INPUT, "'" + text.replace("\0", "\\0") + "' has a NUL in it. Take that out.");
    }
    return utf8(text + "\0");
  }

  /** Null stays null, and so does an item that is. */
  static Pointer strings(List<String> items) {
    if (items == null) {
      return null;
    }
    items.stream().filter(each -> each != null).forEach(Calls::terminated);
    return new StringArray(items.toArray(String[]::new), "UTF-8");
  }
}
