"""A visitor without a browser: Streamlit's own messages over its web socket.

Thirty copies of Chromium would need more processor than the server that they measure.
"""

import asyncio
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState

_POLL_SECONDS = 0.5


class Session:
    def __init__(self, socket: Any) -> None:
        self.socket = socket
        self.page = ""
        self.elements: list[Any] = []  # of the latest drawing
        self.received = b""  # everything, to look for other visitors' data in
        self.errors = 0
        self._fragment = self._page_hash = ""

    @property
    def text(self) -> str:
        return " ".join(element.html.body + element.progress.text for element in self.elements)

    @property
    def busy(self) -> bool:
        return any(element.HasField("progress") for element in self.elements)

    def state(self, key: str, **value: Any) -> WidgetState:
        """A new value for the widget with this key."""
        widgets = (getattr(element, element.WhichOneof("type")) for element in self.elements)
        return WidgetState(
            id=next(w.id for w in widgets if getattr(w, "id", "").endswith(f"-{key}")), **value
        )

    async def go(self, page: str) -> None:
        self.page, self._page_hash = page, ""
        await self.act()

    async def poll(self) -> None:
        """What a browser does while a progress bar shows."""
        await asyncio.sleep(_POLL_SECONDS)
        await self.act(fragment=self._fragment)

    async def act(self, *states: WidgetState, fragment: str = "") -> None:
        """Send changes, and take in the page that comes back."""
        request = BackMsg()
        rerun = request.rerun_script
        rerun.page_name, rerun.fragment_id, rerun.is_auto_rerun = self.page, fragment, bool(fragment)
        rerun.page_script_hash = self._page_hash
        rerun.widget_states.widgets.extend(states)
        await self.socket.send(request.SerializeToString())
        while True:
            frame = await asyncio.wait_for(self.socket.recv(), 60)
            self.received += frame
            message = ForwardMsg.FromString(frame)
            if message.HasField("new_session"):
                self.elements = []
            elif message.HasField("navigation"):
                self._page_hash = message.navigation.page_script_hash
            elif message.HasField("auto_rerun"):
                self._fragment = message.auto_rerun.fragment_id
            elif message.delta.HasField("new_element"):
                self.elements.append(element := message.delta.new_element)
                self.errors += element.HasField("exception") or element.alert.format == element.alert.ERROR
            elif (
                message.HasField("script_finished")
                and message.script_finished != message.FINISHED_EARLY_FOR_RERUN
            ):
                return
