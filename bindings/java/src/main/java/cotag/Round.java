package cotag;

/**
 * A finished round of a {@link Loop}. Scores are in percent, and NaN where there are none.
 *
 * @param number 0 is the training on the seed
 * @param teacher several have + between them; empty in round 0
 * @param cache how many sentences were drawn from the pool
 * @param selected how many of those were kept
 * @param labelled how many the student has afterwards
 * @param agreement of the student with the teacher
 * @param dev the score on "dev" afterwards
 */
public record Round(
    int number,
    String student,
    String teacher,
    long cache,
    long selected,
    long labelled,
    double agreement,
    double dev,
    boolean rolledBack) {}
