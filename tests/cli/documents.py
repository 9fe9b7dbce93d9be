"""What the tests of documents share: ways to look at an output."""

import json


def outline(tsv):
    return " | ".join(
        each.replace("\t_", "").replace("\t", "/").replace("\n", " ") for each in tsv.strip().split("\n\n")
    )


def records(jsonl):
    return [json.loads(line) for line in jsonl.split("\n") if line]


def comments(conllu):
    return [line[2:] for line in conllu.splitlines() if line.startswith("# ")]
