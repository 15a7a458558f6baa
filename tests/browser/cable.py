"""A relay between the browser and our own server, both on 127.0.0.1, that can be unplugged."""

import select
import socket
import threading
from contextlib import suppress


class Cable:
    def __init__(self, port):
        self.target, self.plugged, self.ends = ("127.0.0.1", port), True, []
        self.door = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self.door.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    def unplug(self):
        self.plugged = False
        while self.ends:
            with suppress(OSError):
                self.ends.pop().shutdown(socket.SHUT_RDWR)

    def close(self):
        self.unplug()
        self.door.shutdown(socket.SHUT_RDWR)
        self.door.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                threading.Thread(target=self._relay, args=(self.door.accept()[0],), daemon=True).start()

    def _relay(self, near):
        with suppress(OSError), near, socket.create_connection(self.target) as far:
            self.ends += [near, far]
            while self.plugged:
                for end in select.select([near, far], [], [])[0]:
                    if not (data := end.recv(1 << 16)):
                        return
                    (far if end is near else near).sendall(data)
