import cotag.Model;
import cotag.Options;
import cotag.Word;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** As batch.c. */
public final class Batch {
  public static void main(String[] given) throws IOException {
    String text = Files.readString(Path.of(given[1]));
    for (int run = 0; run < 3; run++) {
      try (Model model = Model.load(Path.of(given[0]), Options.of("threads", 1))) {
        long start = System.nanoTime();
        List<Word> words = model.annotate(text).words();
        double seconds = (System.nanoTime() - start) / 1e9;
        long tagged = words.stream().filter(word -> word.tag().equals(given[2])).count();
        System.out.println(seconds + " " + words.size() + " " + tagged);
      }
    }
  }
}
