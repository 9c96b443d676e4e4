"""A plot's canvas as an image or a drawing."""

import re
from typing import Any
from xml.etree import ElementTree

from PySide6.QtCore import QBuffer, QPointF, QRectF
from PySide6.QtGui import QColor, QImage, QPainter, QTransform
from PySide6.QtSvg import QSvgGenerator

from gui.theme import theme

SCALE = 2.5  # image pixels to a screen pixel
_SVG = "http://www.w3.org/2000/svg"
_NUMBER = r"[-+]?[\d.]+(?:e[-+]?\d+)?"


def as_image(canvas: Any) -> QImage:
    image = QImage(canvas.viewport().size() * SCALE, QImage.Format.Format_RGB32)
    image.fill(QColor(theme.colours.surface))
    image.setDevicePixelRatio(SCALE)
    _paint(canvas, image)
    image.setDevicePixelRatio(1)
    return image


def as_png(canvas: Any) -> bytes:
    buffer = QBuffer()
    as_image(canvas).save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def as_svg(canvas: Any) -> bytes:
    """Through Qt's generator: pyqtgraph's own exporter fails on the closed paths that current Qt writes."""
    buffer, drawing = QBuffer(), QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    drawing.setOutputDevice(buffer)
    drawing.setSize(canvas.viewport().size())
    drawing.setViewBox(canvas.viewport().rect())
    drawing.setResolution(canvas.logicalDpiX())
    _paint(canvas, drawing)
    root = ElementTree.fromstring(bytes(buffer.data().data()))
    for group in root.iter(f"{{{_SVG}}}g"):
        _bake_transform(group)
    ElementTree.register_namespace("", _SVG)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True))


def _bake_transform(group: ElementTree.Element) -> None:
    """Put lines into page coordinates. Qt relies on non-scaling strokes, which many programs draw far too wide."""
    matrix = group.attrib.pop("transform", None)
    if matrix is None:
        return
    transform = QTransform(*map(float, re.findall(_NUMBER, matrix)))

    def moved(point: re.Match[str]) -> str:
        place = transform.map(QPointF(float(point[1]), float(point[2])))
        return f"{place.x():.2f},{place.y():.2f}"

    for shape in group:
        outline = next((name for name in ("d", "points") if name in shape.attrib), None)
        if outline and shape.attrib.pop("vector-effect", None) == "non-scaling-stroke":
            shape.set(outline, re.sub(f"({_NUMBER}),({_NUMBER})", moved, shape.attrib[outline]))
        else:
            shape.set("transform", matrix)


def _paint(canvas: Any, device: QImage | QSvgGenerator) -> None:
    # In export mode markers are drawn as shapes, not from pixmaps cached at the screen's resolution.
    items = [item for item in canvas.scene().items() if hasattr(item, "setExportMode")]
    area, painter = QRectF(canvas.viewport().rect()), QPainter(device)
    try:
        for item in items:
            item.setExportMode(True, {"antialias": True})
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(area, QColor(theme.colours.surface))
        painter.setClipRect(area)  # without a clip to return to, the SVG generator keeps the last one
        canvas.scene().render(painter, area, canvas.viewRect())
    finally:
        painter.end()
        for item in items:
            item.setExportMode(False)
