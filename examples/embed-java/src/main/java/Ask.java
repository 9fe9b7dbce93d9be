import cotag.Corpus;
import cotag.Loop;
import cotag.Model;
import cotag.Options;
import cotag.Word;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Steps the loop, and adds labels after each round. A file of answers stands in for a person. */
public final class Ask {
  private Ask() {}

  public static void main(String[] arguments) {
    Map<List<String>, List<String>> answers = new HashMap<>();
    try (Corpus corpus = Corpus.read(Path.of("answers.txt"))) {
      for (int at = 0; at < corpus.size(); at++) {
        answers.put(corpus.words(at), corpus.tags(at));
      }
    }
    Options options =
        Options.of("seed", "seed.txt")
            .with("pool", "pool.txt")
            .with("dev", "dev.txt")
            .with("method", "co")
            .with("cache", 10)
            .with("rounds", 4);
    try (Loop loop = new Loop(options)) {
      for (var round = loop.step(); round.isPresent(); round = loop.step()) {
        try (Corpus questions = loop.suggest(100)) {
          for (int at = 0; at < questions.size(); at++) {
            questions.setTags(at, answers.get(questions.words(at)));
          }
          loop.addLabels(questions);
          System.out.printf(
              Locale.ROOT,
              "round %d scores %.1f, and gets %d more sentences%n",
              round.get().number(),
              round.get().dev(),
              questions.size());
        }
      }
      try (Model model = loop.model()) {
        model.save(Path.of("my.cotag"));
        for (Word word : model.annotate("The ferry left Bergen.").words()) {
          System.out.println(word.form() + "\t" + word.tag());
        }
      }
    }
  }
}
