"""What each part of the default recipe adds, on dev, with the first seed of each task."""

from accuracy import MODEL, TASKS
from common import Table, cotag, score

ALONE = ["--rounds", "0", "--tagger", "crf:balance=0,mentions=0"]
STEPS = {
    "`crf` on the seed": [*ALONE, "--dimensions", "0"],
    "with word vectors": ALONE,
    "with `balance` and `mentions`": ["--rounds", "0"],
    "with the rounds": [],
}


def main() -> None:
    tasks = [
        task
        for task in TASKS
        if task.name.endswith(("UPOS, 50", "F1")) and task.folder != "zh-wiki" and task.draws[0]
    ]
    table = Table("The recipe's parts", ["", *(task.folder for task in tasks)])
    for name, options in STEPS.items():
        scores = []
        for task in tasks:
            cotag("bootstrap", *task.inputs(task.draws[0]), *options, "--no-self-tuning", "-o", MODEL)
            scores.append(score(MODEL, task.part("dev")))
        table.add(name, *scores)
    print(table)


if __name__ == "__main__":
    main()
