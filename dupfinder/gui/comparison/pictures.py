"""Two pictures, or the pages of two PDFs: side by side, flipped, or with differences lit."""

import math
from enum import Enum, auto
from functools import partial
from itertools import product

from PySide6.QtCore import QPointF, QRectF, QSizeF, QTimer, Signal
from PySide6.QtGui import QImage, QTransform
from PySide6.QtWidgets import QWidget

from dupfinder.gui import rendering
from dupfinder.gui.comparison.canvas import UNIT, ZOOM_STEP, Canvas, Lens, Picture
from dupfinder.gui.controls import ShortSentence, across, button, down, icon_button, label
from dupfinder.gui.loader import Loader, image_of
from dupfinder.gui.thumbnails import has_pages
from dupfinder.model import File
from dupfinder.wording.translation import number, tr

DETAIL_DELAY_MS = 80  # the full resolution is fetched once zooming or dragging pauses
PAGE_DETAIL = 2  # a PDF's page has no pixels of its own; count on twice its preview's
_IDENTITY = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]


class Way(Enum):
    SIDE_BY_SIDE = auto()
    FLIP = auto()
    DIFFERENCES = auto()


class PictureView(QWidget):
    flipped = Signal()

    def __init__(self, loader: Loader) -> None:
        super().__init__()
        self.lens = Lens(self)
        self.canvases = (
            Canvas(self.lens, tr("The picture that is compared with")),
            Canvas(self.lens, tr("The selected picture")),
        )
        self.way = Way.SIDE_BY_SIDE
        self.front = 1  # which side a flip shows
        self._loader = loader
        self._files: tuple[File, ...] = ()
        self._page = 0
        self._clear()
        self._build()
        self._pause = QTimer(self, singleShot=True, interval=DETAIL_DELAY_MS)
        self._pause.timeout.connect(self._fetch_detail)
        self.lens.moved.connect(self._lens_moved)
        self.canvases[0].clicked.connect(lambda: self.flip() if self.way is Way.FLIP else None)

    def _build(self) -> None:
        self.caption = ShortSentence(look="muted")
        self._zoom = label(look="muted")
        self._page_label = label(look="muted")
        self._back = icon_button("left", tr("Previous page"), lambda: self.turn(-1))
        self._forward = icon_button("right", tr("Next page"), lambda: self.turn(1))
        tools = across(
            self.caption,
            self._back,
            self._page_label,
            self._forward,
            8,
            icon_button("minus", tr("Zoom out"), lambda: self.zoom(-1)),
            self._zoom,
            icon_button("plus", tr("Zoom in"), lambda: self.zoom(1)),
            button(tr("Fit"), self.lens.fit, "quiet"),
            button(tr("1:1"), self.actual_size, "quiet"),
            spacing=2,
        )
        tools.setStretch(0, 1)
        self.setLayout(down(across(*self.canvases), tools, spacing=4))

    def show_pair(self, first: File, second: File, way: Way) -> None:
        self.way = way
        if (first, second) != self._files:
            self._files, self._page, self.front = (first, second), 0, 1
            self._load()
        self._arrange()

    def flip(self) -> None:
        self.front = 1 - self.front
        self._arrange()
        self.flipped.emit()

    def zoom(self, steps: int) -> None:
        self._leading().zoom_by(ZOOM_STEP**steps)

    def actual_size(self) -> None:
        self._leading().actual_size()

    def turn(self, pages: int) -> None:
        if 0 <= self._page + pages < self._pages:
            self._page += pages
            self._load()
            self._arrange()

    def _leading(self) -> Canvas:
        return self.canvases[0 if self.canvases[0].frame else 1]

    def _clear(self) -> None:
        self.pictures: list[Picture | None] = [None, None]
        self._messages = [tr("Loading…")] * 2
        self._matrix: rendering.Matrix | None = None
        self._aligning = False
        self._highlights: tuple[QImage, bool] | None = None
        self._pages = self._page + 1

    def _load(self) -> None:
        self._clear()
        self.lens.fit()
        for key in ("alignment", "highlights", *product(("preview", "detail"), (0, 1))):
            self._loader.drop(key)
        first, second = self._files
        if self._page == 0 and first.digest != second.digest and all(map(has_pages, self._files)):
            self._aligning = True
            files, unaligned = self._files, lambda _: self._aligned(None)
            self._loader.request("alignment", rendering.alignment, files, self._aligned, unaligned)
        for side in (1, 0):
            if not has_pages(self._files[side]):
                self._messages[side] = tr("Only PDFs and pictures can be shown as pages.")
                continue
            self._loader.request(
                ("preview", side),
                rendering.preview,
                (self._files[side], self._page),
                partial(self._loaded, side),
                partial(self._failed, side),
            )

    def _loaded(self, side: int, preview: rendering.Preview) -> None:
        file, image = self._files[side], image_of(preview.pixels)
        self._pages = max(self._pages, preview.pages)
        if self._page < preview.pages:
            own = file.traits.width and file.traits.format != "PDF"
            scale = file.traits.width / image.width() if own else PAGE_DETAIL
            size = QSizeF(image.size()) * scale
            self.pictures[side] = Picture(file, self._page, size, [image])
        self._messages[side] = tr("This file has no page {page}.", page=self._page + 1)
        self._arrange()

    def _failed(self, side: int, reason: str) -> None:
        self._messages[side] = tr("This file cannot be shown: {reason}.", reason=reason)
        self._arrange()

    def _aligned(self, matrix: rendering.Matrix | None) -> None:
        self._matrix, self._aligning = matrix, False
        self._arrange()

    def _highlighted(self, found: rendering.Highlights) -> None:
        self._highlights = (image_of(found.pixels), found.any)
        self._arrange()

    def _arrange(self) -> None:
        first, second = self.pictures
        if second and self._matrix:
            rows = self._matrix
            second.to_shared = QTransform(*(rows[r][c] for c in range(3) for r in range(3)))
        lit = self._highlights[0] if self._highlights and self.way is Way.DIFFERENCES else None
        for side, canvas in enumerate(self.canvases):
            canvas.frame = canvas.shown = self.pictures[side]
            canvas.other = self.pictures[1 - side]
            canvas.message, canvas.highlights = self._messages[side], lit
        if self.way is Way.FLIP:
            canvas = self.canvases[0]
            canvas.shown, canvas.other = self.pictures[self.front], None
            canvas.frame, canvas.message = first or second, self._messages[self.front]
        self.canvases[1].setVisible(self.way is not Way.FLIP)
        if self.way is Way.DIFFERENCES and first and second and not (lit or self._aligning):
            pair = ((first.file, first.page), (second.file, second.page), self._matrix or _IDENTITY)
            self._loader.request("highlights", rendering.highlights, pair, self._highlighted)
        self._show_pages()
        self.caption.setText(self._caption())
        self.lens.moved.emit()

    def _show_pages(self) -> None:
        self._page_label.setText(tr("Page {page} of {all}", page=self._page + 1, all=self._pages))
        self._back.setEnabled(self._page > 0)
        self._forward.setEnabled(self._page + 1 < self._pages)
        for widget in (self._back, self._page_label, self._forward):
            widget.setVisible(self._pages > 1)

    def _caption(self) -> str:
        if self.way is Way.FLIP:
            return tr("Click the picture or press F to flip.")
        if self.way is Way.DIFFERENCES:
            if not self._highlights:
                return tr("Looking for differences…") if all(self.pictures) else ""
            found = self._highlights[1]
            return tr("Differences are painted pink.") if found else tr("No visible differences.")
        if any(canvas.outline() is not None for canvas in self.canvases):
            return tr("The dashed line shows the part that both have.")
        return tr("Scroll to zoom, drag to move.")

    def _lens_moved(self) -> None:
        share = self._leading().magnification() * self.devicePixelRatioF()
        self._zoom.setText(number(share, ".0%") if self._leading().frame else "")
        self._pause.start()

    def _fetch_detail(self) -> None:
        for side, canvas in enumerate(self.canvases):
            if not (picture := canvas.shown) or canvas.isHidden():
                continue
            transform, ratio = canvas.to_screen(picture), canvas.devicePixelRatioF()
            width = math.hypot(transform.m11(), transform.m12()) * ratio
            height = math.hypot(transform.m21(), transform.m22()) * ratio
            seen = transform.inverted()[0].mapRect(QRectF(canvas.rect())) & UNIT
            if width > picture.halvings[0].width() and not seen.isEmpty():
                box = (seen.left(), seen.top(), seen.right(), seen.bottom())
                area = math.ceil(seen.width() * width * seen.height() * height)
                arguments = (picture.file, picture.page, box, area)
                done = partial(self._detailed, picture)
                self._loader.request(("detail", side), rendering.detail, arguments, done)

    def _detailed(self, picture: Picture, part: tuple[rendering.Box, rendering.Pixels]) -> None:
        box, pixels = part
        picture.detail = (QRectF(QPointF(*box[:2]), QPointF(*box[2:])), image_of(pixels))
        self.update()
