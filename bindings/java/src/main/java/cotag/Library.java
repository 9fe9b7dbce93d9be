package cotag;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** Finds libcotag. The jar's own is unpacked, since the library looks for its plugins beside it. */
final class Library {
  private static final int API_VERSION = 3;
  private static final int RTLD_NOW = 2;
  private static final String CARRIED = "native/" + Platform.RESOURCE_PREFIX + "/";

  private Library() {}

  static NativeLibrary load() {
    if (Native.SIZE_T_SIZE != Long.BYTES) {
      throw new UnsatisfiedLinkError("cotag needs a 64-bit Java. Run it with one.");
    }
    String named = System.getProperty("cotag.library", System.getenv("COTAG_LIBRARY"));
    Path path = named == null || named.isEmpty() ? carried() : Path.of(named);
    // JNA would otherwise offer the symbols of our dependencies to all other libraries.
    Map<String, ?> how =
        Platform.isLinux() ? Map.of(com.sun.jna.Library.OPTION_OPEN_FLAGS, RTLD_NOW) : Map.of();
    NativeLibrary library = NativeLibrary.getInstance(path.toAbsolutePath().toString(), how);
    if (library.getFunction("cotag_api_version").invokeInt(new Object[0]) < API_VERSION) {
      throw new UnsatisfiedLinkError(path + " is older than this jar. Use that of its release.");
    }
    return library;
  }

  private static Path carried() {
    try (InputStream index = Library.class.getResourceAsStream(CARRIED + "SHA256SUMS")) {
      if (index == null) {
        throw new UnsatisfiedLinkError(
            ("This jar has no library for %s. Build it with scripts/java.sh, or set"
                    + " cotag.library to the path of libcotag.")
                .formatted(Platform.RESOURCE_PREFIX));
      }
      byte[] sums = index.readAllBytes();
      List<String> files = new String(sums, UTF_8).lines().map(l -> l.split(" +", 2)[1]).toList();
      Path folder = cache().resolve(UUID.nameUUIDFromBytes(sums).toString());
      try {
        unpack(files, folder);
      } catch (IOException noHome) {
        // Services often have no home that they may write.
        folder = Files.createTempDirectory("cotag");
        unpack(files, folder);
        try (var paths = Files.walk(folder)) {
          paths.forEach(each -> each.toFile().deleteOnExit());
        }
      }
      return folder.resolve(Platform.isWindows() ? "libcotag.dll" : "libcotag.so.1");
    } catch (IOException failure) {
      throw new UnsatisfiedLinkError(
          "Cannot unpack libcotag: " + failure + ". Set cotag.cache to a folder to write in.");
    }
  }

  private static Path cache() {
    String usual = Path.of(System.getProperty("user.home"), ".cache", "cotag", "java").toString();
    return Path.of(System.getProperty("cotag.cache", usual));
  }

  /** Each file appears whole, so several programs may do this at once. */
  private static void unpack(List<String> files, Path folder) throws IOException {
    for (String name : files) {
      Path target = folder.resolve(name);
      if (Files.exists(target)) {
        continue;
      }
      Files.createDirectories(target.getParent());
      Path draft = folder.resolve(UUID.randomUUID() + ".part");
      try (InputStream bytes = Library.class.getResourceAsStream(CARRIED + name)) {
        if (bytes == null) {
          throw new IOException("the jar lacks " + name);
        }
        Files.copy(bytes, draft);
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      } catch (IOException failure) {
        // Windows does not replace what another program has just unpacked and loaded.
        if (!Files.exists(target)) {
          throw failure;
        }
      } finally {
        Files.deleteIfExists(draft);
      }
    }
  }
}
