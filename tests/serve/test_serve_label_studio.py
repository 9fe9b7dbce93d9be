"""Label Studio's messages, as it sends them. tests/platforms/label-studio.sh runs Label Studio itself."""

import json
import signal

import pytest
from serving import Refused, f1, invented, labelled_in

pytest_plugins = ["serve_fixtures"]

CONFIG = """<View><Labels name="label" toName="text"><Label value="PER"/><Label value="LOC"/></Labels>
<Text name="text" value="$text"/></View>"""
PROJECT = {"id": 1, "created_at": "2026-01-01T00:00:00Z", "label_config": CONFIG}
FERRY = "😀 The ferry left Oslo ."


def submit(service, number, text, names, action="ANNOTATION_CREATED", second=0, **more):
    result = [
        {"from_name": "label", "to_name": "text", "value": {"start": start, "end": end, "labels": [label]}}
        for start, end, label in names
    ]
    annotation = {
        "id": number,
        "task": number,
        "result": result,
        "updated_at": f"2026-01-01T00:00:{second:02}Z",
    }
    task = {"id": number, "data": {"text": text}}
    message = {"action": action, "project": PROJECT, "annotation": {**annotation, **more}, "task": task}
    if action == "ANNOTATIONS_CREATED":
        message.update(annotation=[message["annotation"]], task=[task])
    return service.post("label-studio/webhook", message)


def delete(service, what, *numbers):
    message = {
        "action": f"{what.upper()}_DELETED",
        "project": PROJECT,
        what: [{"id": each} for each in numbers],
    }
    service.post("label-studio/webhook", message)
    service.wait_until_learned()


def predict(service, texts, config=CONFIG):
    tasks = [{"id": at, "data": {"text": text}} for at, text in enumerate(texts)]
    reply = service.post("label-studio/predict", {"tasks": tasks, "label_config": config})
    values = [[region["value"] for region in each["result"]] for each in reply["results"]]
    return [[(value["start"], value["end"], *value["labels"]) for value in each] for each in values]


def test_a_model_predicts_only_the_labels_of_the_interface(start, layered):
    service = start("-m", layered)
    assert json.loads(service.send("GET", service.root + "label-studio/health")[1])["status"] == "UP"
    assert (
        service.post("label-studio/setup", {"schema": CONFIG})["model_version"]
        == service.health()["model_version"]
    )
    texts = ["😀\nAda Lind saw the boats. The ferry left Oslo.", "", None]
    [names, *empty] = predict(service, texts)
    assert (names[-2:], empty) == ([(2, 10, "PER"), (41, 45, "LOC")], [[], []])
    renamed = CONFIG.replace('"LOC"', '"Place" predicted_values="LOC"').replace('"PER"', '"Ship"')
    assert predict(service, ["Ada Lind saw the boats. The ferry left Oslo."], renamed) == [[(39, 43, "Place")]]
    assert submit(service, 1, FERRY, []) == {"kept": False}
    with pytest.raises(Refused, match="no <Labels> on a <Text>"):
        service.post("label-studio/setup", {"schema": "<View/>"})


def test_predictions_improve_and_outlast_a_kill(learn, cotag):
    service = learn()
    texts, gold = zip(*invented(60, 2))
    assert predict(service, texts) == [[]] * 60
    untrained = service.health()["model_version"]
    for number, (text, names) in enumerate(invented(30, 1)):
        submit(service, number, text, names)
    # What was taken is on the disk, whether or not it has been learned.
    service.stop(signal.SIGKILL)
    service = learn()
    service.wait_until_learned()
    assert f1(gold, predict(service, texts)) > 90
    assert service.health()["model_version"] != untrained
    service.stop()
    assert len(labelled_in(learn.project)) == 30


def test_the_page_opens_the_project(learn, cotag):
    service = learn()
    submit(service, 1, FERRY, [(17, 21, "LOC")])
    service.wait_until_learned()
    service.stop()
    from cotag import Labelling

    with Labelling(learn.project) as project:
        assert project.status()["sentences"] == 1
        assert [each["name"] for each in project.status()["layers"]] == ["names"]


def test_what_nobody_accepted_is_no_label(learn):
    service = learn()
    submit(service, 1, FERRY, [(17, 21, "LOC")], was_cancelled=True)
    submit(service, 2, FERRY, [(17, 21, "LOC")], "ANNOTATIONS_CREATED", parent_prediction=7)
    predict(service, [FERRY])
    service.wait_until_learned()
    service.stop()
    assert labelled_in(learn.project) == []


def test_the_latest_annotation_counts_and_a_deleted_one_is_forgotten(learn):
    def labels_after(work):
        service = learn()
        work(service)
        service.wait_until_learned()
        untrained = service.health()["model_version"] == "cotag-untrained"
        service.stop()
        assert labelled_in(learn.project) or untrained
        return labelled_in(learn.project)

    place, person = [(17, 21, "LOC")], [(17, 21, "PER")]
    assert labels_after(lambda it: submit(it, 1, FERRY, place, second=1)) == [[("Oslo", "B-LOC")]]
    assert labels_after(lambda it: submit(it, 1, FERRY, person, "ANNOTATION_UPDATED", 3)) == [
        [("Oslo", "B-PER")]
    ]
    assert labels_after(lambda it: submit(it, 1, FERRY, place, "ANNOTATION_UPDATED", 2)) == [
        [("Oslo", "B-PER")]
    ]
    assert labels_after(lambda it: submit(it, 2, FERRY, place, second=4)) == [[("Oslo", "B-LOC")]]
    assert labels_after(lambda it: delete(it, "annotations", 2)) == [[("Oslo", "B-PER")]]
    assert labels_after(lambda it: delete(it, "tasks", 1)) == []
    assert labels_after(lambda it: submit(it, 1, FERRY, place, "ANNOTATION_UPDATED", 5)) == []


def test_a_name_cuts_a_word_and_one_outside_the_text_is_refused(learn):
    service = learn()
    submit(service, 1, "The Osloferry left .", [(3, 8, "LOC")])
    with pytest.raises(Refused, match="from 17 to 99 is not in the task's text"):
        submit(service, 2, FERRY, [(17, 99, "LOC")])
    service.wait_until_learned()
    assert "refused label-studio/webhook" in service.stop()[1]
    assert labelled_in(learn.project) == [[("Oslo", "B-LOC")]]


def test_a_given_model_answers_until_the_project_s_does_better(learn, layered):
    service = learn("-m", layered)
    texts, gold = zip(*invented(60, 2))
    given = predict(service, texts)
    for number, (text, names) in enumerate(invented(36, 1)):
        submit(service, number, text, names)
        if number % 12 == 11:
            service.wait_until_learned()
        if number == 11:
            assert predict(service, texts) == given
    assert f1(gold, predict(service, texts)) > max(90, f1(gold, given))
    assert service.post("annotate", {"text": "boats"})["sentences"][0]["words"][0]["layers"]["lemma"]
