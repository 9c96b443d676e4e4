"""The manual, in a window of its own."""

import re

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QImage, QTextCursor, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from gui.theme import theme
from gui.widgets.layout import row
from resources import manual_folder

PICTURE_WIDTH = 720


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Basinlab manual")
        self._folder = manual_folder()
        self._pages = re.findall(r"\[(.+?)\]\((\S+\.md)\)", (self._folder / "index.md").read_text("utf-8"))
        self.contents = QListWidget()
        self.contents.addItems([title for title, _ in self._pages])
        self.contents.setFixedWidth(190)
        self.contents.setSpacing(2)
        self.contents.currentRowChanged.connect(self._show_row)
        self.text = QTextBrowser(openLinks=False)
        self.text.setSearchPaths([str(self._folder)])
        self.text.anchorClicked.connect(self._go)
        row(self, self.contents, self.text, margin=8)
        self.resize(1020, 660)

    def show_page(self, name: str) -> None:
        self.contents.setCurrentRow(next((n for n, (_, page) in enumerate(self._pages) if page == name), 0))
        self.show()
        self.raise_()

    def _go(self, url: QUrl) -> None:
        if url.scheme():
            QDesktopServices.openUrl(url)
            return
        if url.path():
            self.show_page(url.path())
        block = self.text.document().begin()
        while block.isValid() and url.fragment():
            if block.blockFormat().headingLevel() and block.text().lower().replace(" ", "-") == url.fragment():
                top = self.text.document().documentLayout().blockBoundingRect(block).top()
                self.text.verticalScrollBar().setValue(round(top))
            block = block.next()

    def _show_row(self, index: int) -> None:
        source = (self._folder / self._pages[index][1]).read_text("utf-8")
        document = self.text.document()
        self.text.setMarkdown(source)
        for name in re.findall(r"!\[.*?\]\((\S+)\)", source):
            picture = QImage(str(self._folder / name))
            ratio = self.devicePixelRatioF()
            picture = picture.scaledToWidth(round(PICTURE_WIDTH * ratio), Qt.TransformationMode.SmoothTransformation)
            picture.setDevicePixelRatio(ratio)
            document.addResource(document.ResourceType.ImageResource, QUrl(name), picture)
        document.setDocumentMargin(14)
        self._space_out()

    def _space_out(self) -> None:
        """Qt sets Markdown tight, and its code does not wrap."""
        document = self.text.document()
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                style = table.format()
                style.setCellPadding(4)
                style.setTopMargin(8)
                style.setBottomMargin(8)
                style.setBorderCollapse(True)
                style.setBorderBrush(theme.series("grey"))
                table.setFormat(style)
        block = document.begin()
        while block.isValid():
            shape = block.blockFormat()
            shape.setNonBreakableLines(False)
            if shape.headingLevel() > 1 or block.textList():
                shape.setTopMargin(16 if shape.headingLevel() else 6)
            QTextCursor(block).setBlockFormat(shape)
            block = block.next()
