"""Headless Firefox, driven through Marionette: JSON over a local socket, each message after its length."""

import json
import socket
import subprocess
import time
from contextlib import contextmanager

PATIENCE = 120  # seconds


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "Firefox took too long"
        time.sleep(0.2)
    return result


class Firefox:
    def __init__(self, stream):
        self._stream = stream
        self._receive()  # the greeting
        self.do("NewSession")

    def do(self, command, **parameters):
        message = json.dumps([0, 0, f"WebDriver:{command}", parameters]).encode()
        self._stream.write(b"%d:%b" % (len(message), message))
        self._stream.flush()
        *_, error, result = self._receive()
        assert not error, error
        return result

    def evaluate(self, expression):
        return self.do("ExecuteScript", script=f"return {expression}", args=[])["value"]

    def _receive(self):
        length = b""
        while (byte := self._stream.read(1)).isdigit():
            length += byte
        return json.loads(self._stream.read(int(length)))


@contextmanager
def launched(program, profile, width, height, pixel_ratio):
    profile.mkdir()
    preferences = {"marionette.port": 0, "layout.css.devPixelsPerPx": str(pixel_ratio)}
    preferences["javascript.options.wasm_optimizingjit"] = False  # it costs more than it saves
    rows = (f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in preferences.items())
    (profile / "user.js").write_text("".join(rows))
    port = profile / "MarionetteActivePort"
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", profile]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            address = "127.0.0.1", int(until(lambda: port.exists() and port.read_text()))
            with socket.create_connection(address, PATIENCE) as link, link.makefile("rwb") as stream:
                firefox = Firefox(stream)
                firefox.do("SetWindowRect", width=width, height=height)
                yield firefox
        finally:
            process.terminate()
