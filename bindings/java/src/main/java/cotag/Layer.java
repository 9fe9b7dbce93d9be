package cotag;

import java.util.List;

/**
 * One thing that a model says of each word.
 *
 * @param name such as "upos" or "names"; "tags" for a column that had no name
 * @param kind such as "tags", "spans", "bundles", "rewrites" or "morphemes"
 */
public record Layer(String name, String kind) {
  static int numberOf(String name, List<String> names) {
    int number = names.indexOf(name);
    if (number < 0) {
      throw new IllegalArgumentException(
          "There is no layer '" + name + "'. Choose from " + names + ".");
    }
    return number;
  }
}
