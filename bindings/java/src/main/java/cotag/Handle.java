package cotag;

import com.sun.jna.Pointer;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.function.Function;

/** Owns an object of the library. Closing waits for the calls in hand, and later ones fail. */
final class Handle implements AutoCloseable {
  private static final Cleaner CLEANER = Cleaner.create();

  private final ReadWriteLock lock = new ReentrantReadWriteLock();
  private final Cleaner.Cleanable cleanable;
  private final String name;
  private Pointer pointer;

  Handle(String name, Pointer pointer, Consumer<Pointer> destroy) {
    this.name = name;
    this.pointer = pointer;
    cleanable = CLEANER.register(this, () -> destroy.accept(pointer));
  }

  /** For a function that takes the object as const. */
  <T> T read(Function<Pointer, T> work) {
    return with(lock.readLock(), work);
  }

  <T> T change(Function<Pointer, T> work) {
    return with(lock.writeLock(), work);
  }

  private <T> T with(Lock turn, Function<Pointer, T> work) {
    turn.lock();
    try {
      if (pointer == null) {
        throw new IllegalStateException("This " + name + " is closed.");
      }
      return work.apply(pointer);
    } finally {
      turn.unlock();
      Reference.reachabilityFence(this);
    }
  }

  @Override
  public void close() {
    lock.writeLock().lock();
    try {
      pointer = null;
      cleanable.clean();
    } finally {
      lock.writeLock().unlock();
    }
  }
}
