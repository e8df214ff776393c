"""A real PostgreSQL on a socket of its own, and what may stand between it and a server."""

import contextlib
import os
import select
import shutil
import socket
import ssl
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

    def make_standby(self):
        """One that hears of nothing after this moment."""
        self.run("pg_basebackup", "-d", self.url, "-D", "standby", "--no-sync", "-c", "fast")
        (self.folder / "standby/standby.signal").touch()

    def fail_over(self):
        self.crash()
        shutil.rmtree(self.folder / "data")
        (self.folder / "standby").rename(self.folder / "data")
        self.start()
        self.run("pg_ctl", "promote", "-w", "-D", "data")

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


class TlsProxy:
    """Fills each TLS record to its 16 KiB, as poolers do."""

    def __init__(self, postgres, folder):
        self.target = str(postgres.folder / SOCKET)
        command = "openssl req -x509 -newkey ed25519 -nodes -subj /CN=x -keyout key -out cert"
        subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
        self.context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        self.context.load_cert_chain(folder / "cert", folder / "key")
        self.listener = socket.create_server(("127.0.0.1", 0))
        port = self.listener.getsockname()[1]
        self.url = f"postgresql://muster@127.0.0.1:{port}/postgres?sslmode=require"
        threading.Thread(target=self.accept, daemon=True).start()

    def accept(self):
        while True:
            threading.Thread(
                target=self.carry, args=self.listener.accept()[:1], daemon=True
            ).start()

    def carry(self, plain):
        with contextlib.suppress(OSError), socket.socket(socket.AF_UNIX) as far:
            plain.recv(8)  # the request for TLS
            plain.sendall(b"S")
            far.connect(self.target)
            with self.context.wrap_socket(plain, server_side=True) as near:
                gathered = b""
                while True:
                    ready = select.select([near, far], [], [], 0.005 if gathered else None)[0]
                    if not ready:
                        near.sendall(gathered)
                        gathered = b""
                    elif not (piece := ready[0].recv(1 << 20)):
                        return
                    elif ready[0] is near:
                        far.sendall(piece)
                    else:
                        gathered += piece
