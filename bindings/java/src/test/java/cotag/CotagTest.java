package cotag;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** The sentences are invented and model-labelled. */
class CotagTest {
  private static final Corpus SEED = new Corpus();
  private static final Corpus POOL =
      Corpus.parse(
          "The bus left Oslo. The tram left Rome. Ivo saw the pier. Bo saw the storm.",
          Options.of("raw", true));
  private static final Options RUN =
      Options.of("seed", SEED)
          .with("pool", POOL)
          .with("method", "co")
          .with("cache", 1)
          .with("rounds", 3);

  static {
    for (int copy = 0; copy < 4; copy++) {
      add("Ada Lind saw the boats .", "PROPN PROPN VERB DET NOUN PUNCT", "B-PER I-PER O O O O");
      add("The ferry left Tromsø .", "DET NOUN VERB PROPN PUNCT", "O O O B-LOC O");
    }
  }

  private static List<String> split(String line) {
    return List.of(line.split(" "));
  }

  private static void add(String words, String tags, String names) {
    int sentence = SEED.size();
    SEED.add(split(words))
        .setValues(sentence, "upos", split(tags))
        .setValues(sentence, "names", split(names));
  }

  private static Model layered() {
    return Model.train(Options.of("seed", SEED).with("layers", "upos,names"));
  }

  private static void assertRefused(CotagException.Kind kind, String reason, Executable work) {
    CotagException failure = assertThrows(CotagException.class, work);
    assertEquals(kind, failure.kind());
    assertTrue(failure.getMessage().contains(reason), failure.getMessage());
  }

  @Test
  void offsetsAreThoseOfJavasStrings() {
    String text = "😀😀 é 中\r\nAda Lind saw the boats. The ferry left Tromsø.";
    try (Model model = layered();
        Tagger tagger = model.tagger(Options.of("confidence", true))) {
      assertEquals(List.of(new Layer("upos", "tags"), new Layer("names", "spans")), model.layers());
      Annotation found = tagger.annotate(text);
      found
          .words()
          .forEach(word -> assertEquals(word.form(), text.substring(word.start(), word.end())));
      assertEquals(
          "[The/DET, ferry/NOUN, left/VERB, Tromsø/PROPN, ./PUNCT]",
          found.sentences().get(2).toString());
      Span name = found.spans().get(found.spans().size() - 2);
      int start = text.indexOf("Ada");
      assertEquals(
          new Span(
              "names", "PER", "Ada Lind", start, start + 8, name.firstWord(), 2, name.confidence()),
          name);
      Word last = found.words().get(name.firstWord() + 1);
      assertEquals("I-PER", last.value("names"));
      assertTrue(0 < name.confidence() && name.confidence() <= last.confidence("names"));
      assertTrue(Double.isNaN(model.annotate(text).words().get(0).confidence("upos")));
      assertEquals(List.of(), model.annotate("").sentences());
      assertEquals(
          new Span("names", "PER", "Ada Lind", -1, -1, 0, 2, Double.NaN),
          model.annotate(SEED).spans().get(0));
    }
  }

  @Test
  void theWordsOfAContractionShareItsPlace() {
    String rows = "1 né _ VERB|2-3 dù _ _|2 de _ ADP|3 le _ DET|4 port _ NOUN|";
    String conllu = (rows.replace("|", " _ _ _ _ _ _\n").replace(' ', '\t') + "\n").repeat(12);
    try (Corpus seed = Corpus.parse(conllu, Options.none());
        Model model = Model.train(Options.of("seed", seed))) {
      assertEquals(
          List.of("né 0 2", "de 3 5", "le 3 5", "port 6 10"),
          model.annotate("né dù port").words().stream()
              .map(w -> w.form() + " " + w.start() + " " + w.end())
              .toList());
    }
  }

  @Test
  void threadsShareAModel() {
    try (Model model = layered()) {
      List<String> texts =
          IntStream.range(0, 2000)
              .mapToObj(at -> "Ada left " + at + " boats.".repeat(at % 7))
              .toList();
      assertEquals(
          texts.stream().map(text -> model.annotate(text).words().toString()).toList(),
          texts.parallelStream().map(text -> model.annotate(text).words().toString()).toList());
    }
  }

  @Test
  void aModelIsSavedLoadedAndScored(@TempDir Path folder) {
    try (Model model = layered()) {
      model.save(folder.resolve("my.cotag"));
      try (Model loaded = Model.load(folder.resolve("my.cotag"));
          Model copy = Model.fromBytes(model.toBytes())) {
        assertArrayEquals(loaded.toBytes(), copy.toBytes());
        assertEquals(100, loaded.evaluate(SEED).number("/score"));
        assertEquals(
            50,
            loaded
                .evaluate(new Corpus().add(split("The ferry"), split("DET VERB")))
                .number("/score"));
      }
    }
  }

  @Test
  void theLoopGivesTheModelOfBootstrapAndLearnsWhatIsAdded() {
    try (Loop loop = new Loop(RUN);
        Model whole = Model.bootstrap(RUN)) {
      for (int round = 1; round <= 3; round++) {
        assertEquals(round, loop.step().orElseThrow().number());
      }
      assertFalse(loop.step().isPresent());
      assertArrayEquals(whole.toBytes(), loop.model().toBytes());
      Corpus questions = loop.suggest(5);
      List<String> words = questions.words(0);
      assertTrue(questions.asked(0).contains(true));
      assertEquals(split("Ivo saw the pier ."), words);
      List<String> answer = Arrays.asList(null, "VERB", "DET", "NEW", "PUNCT");
      loop.addLabels(questions.setTags(0, answer));
      loop.addText(new Corpus().add(split("The train left .")));
      assertEquals(answer, questions.tags(0));
      assertEquals("NEW", loop.model().tag(words).get(3));
    }
  }

  @Test
  void anInterruptOrAListenerCancelsAndTheLoopGoesOn() {
    AtomicReference<Runnable> onProgress = new AtomicReference<>(() -> {});
    Options watched =
        RUN.withProgress(
            (what, done, total) -> {
              if (what.equals("rounds")) {
                onProgress.get().run();
              }
            });
    try (Loop loop = new Loop(watched)) {
      IllegalStateException enough = new IllegalStateException("enough");
      onProgress.set(
          () -> {
            throw enough;
          });
      assertSame(enough, assertThrows(IllegalStateException.class, loop::step));

      Thread caller = Thread.currentThread();
      onProgress.set(
          () -> {
            onProgress.set(() -> {});
            caller.interrupt();
            // The caller clears the flag when it wakes, and has cancelled once it waits again.
            while (caller.isInterrupted() || caller.getState() != Thread.State.WAITING) {
              LockSupport.parkNanos(1_000_000);
            }
          });
      assertThrows(CancellationException.class, () -> Model.bootstrap(watched));
      assertThrows(CancellationException.class, loop::step);
      assertTrue(Thread.interrupted());
      assertEquals(0, loop.lastRound().number());
      assertEquals(1, loop.step().orElseThrow().number());
    }
  }

  @Test
  void failuresAreExceptionsWithTheirReasons() {
    assertRefused(
        CotagException.Kind.INPUT, "absent.cotag", () -> Model.load(Path.of("absent.cotag")));
    assertRefused(CotagException.Kind.USAGE, "ronuds", () -> new Loop(RUN.with("ronuds", 1)));
    assertRefused(CotagException.Kind.INPUT, "NUL", () -> new Corpus().add(List.of("a\0b")));
    assertRefused(
        CotagException.Kind.USAGE, "NULL", () -> new Corpus().add(Arrays.asList("a", null)));
    assertThrows(IllegalArgumentException.class, () -> new Corpus().add(split("a b"), split("X")));
    assertThrows(IllegalArgumentException.class, () -> Options.of("seed", List.of()));
    assertThrows(IndexOutOfBoundsException.class, () -> SEED.words(SEED.size()));
    Model model = layered();
    assertRefused(
        CotagException.Kind.INPUT, "index 2", () -> model.annotate("a 😀".substring(0, 3)));
    assertRefused(CotagException.Kind.USAGE, "sure", () -> model.tagger(Options.of("sure", true)));
    Annotation kept = model.annotate("The ferry");
    model.close();
    model.close();
    assertThrows(IllegalStateException.class, () -> model.annotate("The ferry"));
    assertEquals("NOUN", kept.words().get(1).tag());
    assertThrows(IllegalArgumentException.class, () -> kept.words().get(0).value("gloss"));
  }
}
