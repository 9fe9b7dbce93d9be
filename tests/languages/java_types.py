"""What each prototype of cotag.h must look like in Java."""

import re

PLAIN = {
    "void": "void",
    "double": "double",
    "size_t": "long",
    "uint64_t": "long",
    **dict.fromkeys(["int", "uint32_t", "cotag_status", "cotag_level", "cotag_asked"], "int"),
    "cotag_log_listener": "LogListener",
    "cotag_progress_listener": "ProgressListener",
}


def java_type(c_type, is_given):
    """Bytes that Java gives are an array, and those that it gets are a pointer."""
    if is_given and c_type in ("const char*", "const void*"):
        return "byte[]"
    if c_type.endswith("**"):
        return "PointerByReference"
    return "Pointer" if c_type.endswith("*") else PLAIN[c_type]


def in_java(prototype, is_callback=False):
    """Its name, its result and the types of its parameters."""
    result, name, parameters = re.fullmatch(r"(.*?) ?(\w+)\((.*)\)", prototype).groups()
    types = [each.rsplit(" ", 1)[0] for each in parameters.split(", ") if each != "void"]
    return name, java_type(result, False), [java_type(each, not is_callback) for each in types]
