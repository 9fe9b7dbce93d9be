"""A library that cannot be used is reported and skipped, and a model file never makes us load one."""

import ctypes

import pytest
from headers import HERE, ROOT, compile_plugin

SOUND = ROOT / "examples" / "plugin-tagger" / "suffix.c"


def check_is_skipped(cotag, toy, folder, reason):
    """Beside broken.so, a sound library is still used."""
    compile_plugin(SOUND, folder / "sound.so")
    done = cotag(
        "train", toy / "seed.tsv", "--tagger", "suffix", "--plugin-dir", folder, "-o", folder / "model"
    )
    [warning] = [
        line for line in done.stderr.splitlines() if line.startswith("warning") and "broken.so" in line
    ]
    assert reason in warning
    assert "skipped" in warning
    paths = [each["path"] for each in cotag.json("plugins", "--plugin-dir", folder)["plugins"]]
    assert str(folder / "broken.so") not in paths


@pytest.mark.parametrize(
    ("flag", "reason"),
    [
        ("-DDAMAGE=plugin.abi=2", "built for plugin ABI 2"),
        ("-DNO_ENTRY", "does not export cotag_plugin_entry"),
        ('-DDAMAGE=described.name="hmm"', "already taken"),
        ('-DDAMAGE=described.name="../up"', "lower-case letters"),
        ("-DDAMAGE=return NULL", "gives no table"),
        ("-DDAMAGE=functions.load=NULL", "lacks a required function"),
        ("-DDAMAGE=functions.size=16", "lacks a required function"),
        ("-DDAMAGE=extern void absent(void); absent()", "undefined symbol: absent"),
    ],
)
def test_a_broken_library_is_reported_and_skipped(cotag, toy, tmp_path, flag, reason):
    compile_plugin(HERE / "broken.c", tmp_path / "broken.so", flag)
    check_is_skipped(cotag, toy, tmp_path, reason)


def test_a_missing_dependency_is_named(cotag, toy, tmp_path):
    needed = compile_plugin(SOUND, tmp_path / "libgone.so")
    compile_plugin(HERE / "broken.c", tmp_path / "broken.so", "-L", tmp_path, "-Wl,--no-as-needed", "-lgone")
    needed.unlink()
    check_is_skipped(cotag, toy, tmp_path, "libgone.so")


def test_a_file_that_is_no_library_is_skipped_and_fails_to_verify(cotag, toy, tmp_path):
    (tmp_path / "broken.so").write_text("not a library\n" * 10)
    check_is_skipped(cotag, toy, tmp_path, "invalid ELF header")
    assert "invalid ELF header" in cotag("plugins", "--verify", tmp_path / "broken.so", status=1).stderr


def resealed(model):
    """The checksum in the last eight bytes covers all the others."""
    digest = ctypes.CDLL("libxxhash.so.0").XXH3_64bits
    digest.restype, digest.argtypes = ctypes.c_uint64, [ctypes.c_char_p, ctypes.c_size_t]
    return model[:-8] + digest(model, len(model) - 8).to_bytes(8, "little")


def test_a_model_file_cannot_make_us_load_a_path(cotag, toy, tmp_path):
    tripped = tmp_path / "tripped"
    trap = compile_plugin(HERE / "broken.c", tmp_path / "trap.so", f'-DTRIPWIRE="{tripped}"')
    folder = tmp_path / "plugins"
    folder.mkdir()
    for name in [str(trap), "./trap.so", "trap.so", "trap", "../trap", "../trap.so"]:
        # A true model of a plugin whose name is as long, so that nothing else in the file moves.
        honest = "q" * len(name)
        compile_plugin(HERE / "broken.c", folder / "honest.so", f'-DDAMAGE=described.name="{honest}"')
        model = tmp_path / "model"
        cotag("train", toy / "seed.tsv", "--tagger", honest, "--plugin-dir", folder, "-o", model)
        model.write_bytes(resealed(model.read_bytes().replace(honest.encode(), name.encode())))
        done = cotag(
            "info", model, "--plugin-dir", folder, status=1, cwd=tmp_path, env={"COTAG_PLUGIN_PATH": ":"}
        )
        assert f"needs the tagger plugin '{name}', which is missing" in done.stderr
        assert not tripped.exists()
    cotag("plugins", env={"COTAG_PLUGIN_PATH": str(tmp_path)})
    assert tripped.exists()
