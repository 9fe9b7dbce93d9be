/**
 * Grows taggers from a few labelled sentences and unlabelled text. Start at {@link cotag.Model} or
 * {@link cotag.Loop}.
 *
 * <p>To cancel learning, reading or a command, interrupt its thread, as {@code Future.cancel(true)}
 * does. The call then throws a {@link java.util.concurrent.CancellationException}, and the thread
 * stays interrupted. Notes and warnings go to the {@link java.lang.System.Logger} "cotag".
 */
package cotag;
