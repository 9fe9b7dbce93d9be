package cotag;

import com.sun.jna.Pointer;
import java.util.Arrays;
import java.util.function.IntFunction;

/** A string for each word. A call for each word would cost more than tagging it. */
final class Column {
  private final int[] ids;
  private String[] strings = new String[16];

  Column(Pointer column, int count, IntFunction<Pointer> stringOfWord) {
    ids = count == 0 ? new int[0] : column.getIntArray(0, count);
    for (int word = 0; word < count; word++) {
      int id = ids[word];
      if (id >= strings.length) {
        strings = Arrays.copyOf(strings, 2 * id);
      }
      if (strings[id] == null) {
        strings[id] = Calls.string(stringOfWord.apply(word));
      }
    }
  }

  String get(int word) {
    return strings[ids[word]];
  }
}
