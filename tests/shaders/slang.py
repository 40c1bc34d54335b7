"""Slang's compiler, which slangpy carries as a library. slangpy itself would first need a device that it accepts."""

import ctypes
import importlib.util
import os
from functools import cache
from pathlib import Path


@cache
def compiler():
    # Older validation layers refuse a module that says that it is from Slang.
    os.environ["SLANG_USE_SPV_SOURCE_LANGUAGE_UNKNOWN"] = "1"
    library = ctypes.CDLL(str(next(Path(importlib.util.find_spec("slangpy").origin).parent.glob("libslang-compiler*"))))
    library.spCreateSession.restype = library.spCreateCompileRequest.restype = ctypes.c_void_p
    library.spGetEntryPointCode.restype = ctypes.c_void_p
    library.spGetDiagnosticOutput.restype = ctypes.c_char_p
    return library, ctypes.c_void_p(library.spCreateSession(None))


def slangc(*words):
    """As the command of that name, but it returns the code. A warning is a failure too."""
    library, session = compiler()
    request = ctypes.c_void_p(library.spCreateCompileRequest(session))
    arguments = (ctypes.c_char_p * len(words))(*(word.encode() for word in words))
    status = library.spProcessCommandLineArguments(request, arguments, len(words)) or library.spCompile(request)
    messages = library.spGetDiagnosticOutput(request).decode()
    assert status == 0 and not messages, messages
    size = ctypes.c_size_t()
    start = library.spGetEntryPointCode(request, 0, ctypes.byref(size))
    code = ctypes.string_at(start, size.value)
    library.spDestroyCompileRequest(request)
    return code
