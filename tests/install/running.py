"""Running programs as someone would who has only the installed product."""

import os
import subprocess

# Nothing may lead back to the checkout or its build.
HIDDEN = {"COTAG_LIBRARY", "COTAG_PLUGIN_PATH", "LD_LIBRARY_PATH", "PYTHONPATH"}


def run(*command, status=0, cwd="/", stdin="", **variables):
    """Returns standard output, or standard error when a failure is expected."""
    environment = {key: value for key, value in os.environ.items() if key not in HIDDEN}
    environment.update({key: str(value) for key, value in variables.items()})
    done = subprocess.run(
        [*map(str, command)], input=stdin, capture_output=True, text=True, check=False, cwd=cwd, env=environment
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout if status == 0 else done.stderr


def check_program(program, toy, folder):
    """It finds its library and its plugins."""
    run(program, "train", toy / "seed.tsv", "--tagger", "hmm", "-o", folder / "model")
    tagged = run(program, "tag", "-m", folder / "model", "--to", "tsv", "--tokenized", stdin="the ferry\n")
    assert tagged == "the\tDET\nferry\tNOUN\n\n"
