"""INCEpTION's messages, with XMI that dkpro-cassis writes and reads. INCEpTION itself is not run."""

import re

import cassis
import pytest
from serving import Refused, f1, invented, labelled_in

pytest_plugins = ["serve_fixtures"]

API = "de.tudarmstadt.ukp.dkpro.core.api."
TOKEN, SENTENCE = API + "segmentation.type.Token", API + "segmentation.type.Sentence"
NAME, POS = API + "ner.type.NamedEntity", API + "lexmorph.type.pos.POS"
FEATURES = {NAME: "value", POS: "PosValue"}
SUGGESTED = "inception_internal_predicted"

TYPES = cassis.TypeSystem()
for name in (TOKEN, SENTENCE):
    TYPES.create_type(name)
for name, feature in FEATURES.items():
    made = TYPES.create_type(name)
    for each, kind in [(feature, "String"), (f"{feature}_score", "Double"), (SUGGESTED, "Boolean")]:
        TYPES.create_feature(made, each, f"uima.cas.{kind}")


def document(lines, number=1, user="ada", layer=NAME, **more):
    """Of (text, marks), a line each. cassis turns code points into UTF-16."""
    cas = cassis.Cas(TYPES)
    cas.sofa_string = "\r\n".join(text for text, _ in lines)
    at = 0
    for text, marks in lines:
        cas.add(TYPES.get_type(SENTENCE)(begin=at, end=at + len(text)))
        for word in re.finditer(r"\S+", text):
            cas.add(TYPES.get_type(TOKEN)(begin=at + word.start(), end=at + word.end()))
        for start, end, label in marks:
            cas.add(TYPES.get_type(layer)(begin=at + start, end=at + end, **{FEATURES[layer]: label}, **more))
        at += len(text) + 2
    return {"xmi": cas.to_xmi(), "documentId": number, "userId": user}


def ask(service, path, layer=NAME, anchoring="tokens", **message):
    metadata = {"layer": layer, "feature": FEATURES[layer], "projectId": 1, "anchoringMode": anchoring}
    return service.post(f"inception/{path}", {"metadata": metadata, "typeSystem": TYPES.to_xml(), **message})


def predict(service, sent, layer=NAME, path="predict", **more):
    reply = ask(service, path, layer, document=sent, **more)
    return cassis.load_cas_from_xmi(reply["document"], TYPES)


def suggestions(cas, layer=NAME):
    return [
        (each.begin, each.end, each.get(FEATURES[layer])) for each in cas.select(layer) if each.get(SUGGESTED)
    ]


def train(service, *documents, **more):
    ask(service, "train", documents=documents, **more)
    service.wait_until_learned()


@pytest.mark.parametrize("anchoring", ["tokens", "characters"])
def test_suggestions_count_utf16_and_leave_the_document_as_it_was(start, layered, anchoring):
    lines = [('😀😀 <a> & "b" ]]> &amp;\t\'', [(0, 2, "<&>")]), ("The ferry left Oslo .", [])]
    cas = predict(start("-m", layered), document(lines), anchoring=anchoring)
    assert cas.sofa_string == "\r\n".join(text for text, _ in lines)
    start_, end, label = suggestions(cas)[-1]
    assert (cas.sofa_string[start_:end], label) == ("Oslo", "LOC")
    assert 0 < cas.select(NAME)[-1].value_score <= 1
    assert [(each.get_covered_text(), each.value) for each in cas.select(NAME) if not each.get(SUGGESTED)] == [
        ("😀😀", "<&>")
    ]


def test_tags_go_on_inception_s_own_tokens(start, layered):
    service = start("-m", layered)
    sent = document([("The ferry left Oslo.", [])])
    assert [each[:2] for each in suggestions(predict(service, sent, POS), POS)] == [
        (0, 3),
        (4, 9),
        (10, 14),
        (15, 20),
    ]
    assert suggestions(predict(service, sent, POS, "lemma/predict"), POS)[2] == (10, 14, "leave")
    with pytest.raises(Refused, match="no layer 'gloss'"):
        predict(service, sent, POS, "gloss/predict")


def test_it_learns_names_whose_labels_need_escaping(learn):
    def marked(lines):
        return [(text, [(start, end, f'<{label}&">') for start, end, label in names]) for text, names in lines]

    service = learn()
    assert suggestions(predict(service, document(invented(1, 2), 9))) == []
    train(service, document(marked(invented(30, 1))))
    texts, gold = zip(*marked(invented(20, 2)))
    assert f1(gold, [suggestions(predict(service, document([(text, [])], 9))) for text in texts]) > 90


def test_only_accepted_marks_are_labels_and_deleted_ones_are_forgotten(learn):
    def labels_after(work):
        service = learn()
        work(service)
        service.wait_until_learned()
        service.stop()
        return sorted(labelled_in(learn.project))

    oslo, ada = ("😀 We left Oslo .", [(10, 14, "LOC")]), ("Ada Lind stayed .", [(0, 8, "PER")])
    unread = ("Ivo came too .", [])
    assert labels_after(lambda it: train(it, document([oslo], **{SUGGESTED: True}))) == []
    both = [[("Ada", "B-PER"), ("Lind", "I-PER")], [("Oslo", "B-LOC")]]
    assert labels_after(lambda it: train(it, document([oslo, unread]), document([ada], 2))) == both
    assert labels_after(lambda it: train(it, document([ada], 2, "bo"))) == both
    assert labels_after(lambda it: train(it, document([oslo, unread]))) == both
    assert labels_after(lambda it: predict(it, document([(ada[0], [])], 2, "bo"))) == both[1:]
    assert labels_after(lambda it: train(it, document([(oslo[0], []), unread]))) == []


def test_damaged_xmi_is_refused_with_its_document_and_changes_nothing(learn):
    service = learn()
    good = document([("We left Oslo .", [(8, 12, "LOC")])])
    train(service, good)
    for xmi, reason in [
        (good["xmi"][:-30], "document 7 is not XML"),
        (good["xmi"].replace('end="12"', 'end="99"'), "document 7 has an annotation outside its text"),
        ("<a/>", "document 7 has no Sofa"),
    ]:
        with pytest.raises(Refused, match=reason):
            train(service, {**good, "xmi": xmi, "documentId": 7})
    service.stop()
    assert labelled_in(learn.project) == [[("Oslo", "B-LOC")]]
