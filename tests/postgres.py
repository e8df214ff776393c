"""A real PostgreSQL on a socket of its own, and a relay that can cut or stall its connections."""

import contextlib
import os
import shutil
import socket
import subprocess
import tempfile
import threading
import time
from pathlib import Path

SOCKET = ".s.PGSQL.5432"


def address(folder):
    return f"postgresql://muster:hunter2@/postgres?host={folder}"


class Postgres:
    def __init__(self):
        # Not pytest's folder, which is private, and too long for a socket's name.
        self.folder = Path(tempfile.mkdtemp(prefix="muster-pg-"))
        self.user = "postgres" if os.geteuid() == 0 else None  # it refuses to run as root
        if self.user:
            shutil.chown(self.folder, self.user)
        self.url = address(self.folder)
        self.run("initdb", "-D", "data", "-U", "muster", "-A", "trust", "--no-sync", "--no-locale")
        self.start()

    def run(self, program, *arguments):
        debians = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{program}"))
        command = [debians[-1] if debians else program, *arguments]
        done = subprocess.run(
            command, user=self.user, cwd=self.folder, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    def start(self):
        """A crash of the processes, which is all that tests bring about, needs no fsync."""
        options = f"-c fsync=off -c listen_addresses= -k {self.folder}"
        self.run("pg_ctl", "start", "-w", "-D", "data", "-l", "log", "-o", options)

    def crash(self):
        self.run("pg_ctl", "stop", "-w", "-D", "data", "-m", "immediate")

    def query(self, sql):
        return self.run("psql", "-XAtc", sql, self.url)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.crash()
        shutil.rmtree(self.folder)


class Relay:
    """Once `cut_at` is set, the next reply that holds those bytes ends its connection. So does
    the message, in either direction, that counts `cut_in` down to 0. A message that holds
    `stall_at` waits until that is None again."""

    def __init__(self, postgres):
        self.target = str(postgres.folder / SOCKET)
        self.folder = Path(tempfile.mkdtemp(dir=postgres.folder))
        self.url = address(self.folder)
        self.cut_at = None
        self.delivers = False  # that last reply
        self.cut_in = 0
        self.stall_at = None
        self.stalled = 0  # messages
        self.listeners = set()  # whose notifications come at no fixed point, and are not counted
        self.listener = socket.socket(socket.AF_UNIX)
        self.listener.bind(str(self.folder / SOCKET))
        self.listener.listen()
        threading.Thread(target=self.accept, daemon=True).start()

    def accept(self):
        while True:
            near, far = self.listener.accept()[0], socket.socket(socket.AF_UNIX)
            far.connect(self.target)
            for ends in ((near, far, False), (far, near, True)):
                threading.Thread(target=self.carry, args=ends, daemon=True).start()

    def is_held(self, piece):
        wanted = self.stall_at
        return wanted is not None and wanted in piece

    def is_last(self, source, sink, piece):
        if b"LISTEN muster" in piece:
            self.listeners |= {source, sink}
        if not self.cut_in or source in self.listeners:
            return False
        self.cut_in -= 1
        return not self.cut_in

    def carry(self, source, sink, is_reply):
        with contextlib.suppress(OSError):
            while piece := source.recv(1 << 20):
                self.stalled += self.is_held(piece)
                while self.is_held(piece):
                    time.sleep(0.01)
                if self.is_last(source, sink, piece):
                    source.shutdown(socket.SHUT_RDWR)
                    break
                if is_reply and self.cut_at and self.cut_at in piece:
                    self.cut_at = None
                    source.shutdown(socket.SHUT_RDWR)
                    sink.sendall(piece if self.delivers else b"")
                    break
                sink.sendall(piece)
        with contextlib.suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)
