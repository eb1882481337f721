import numpy as np
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication


def pixels(image):
    image = image.convertToFormat(QImage.Format.Format_RGBA8888)
    return np.array(image.constBits()).reshape(image.height(), image.width(), 4)[..., :3].astype(int)


def show(window, user, key):
    window.tabs.current.pages.choose(key)
    page = user.settle(window).pages.view_page
    QApplication.processEvents()
    return page
