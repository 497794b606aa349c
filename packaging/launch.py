"""Where the app starts: as the window, as the command line, or as one of their workers."""

import io
import os
import sys
import traceback

from dupfinder.system import alert, runtime

KEPT_CHARACTERS = 1500  # of the latest complaints; more would not fit a dialog
FAILURES = (1, 2)  # exit statuses, as against Ctrl+C


class Overheard(io.TextIOBase):
    """Standard error, of which the end is kept."""

    def __init__(self, stream):
        self._stream, self.text = stream, ""

    def write(self, text):
        self.text = (self.text + text)[-KEPT_CHARACTERS:]
        if self._stream:
            self._stream.write(text)
            self._stream.flush()
        return len(text)


def main(arguments):
    if arguments == [runtime.WORKER_FLAG]:
        from dupfinder.scanning.workers.worker import serve

        return serve()
    if not is_from_the_desktop(arguments):
        return run()
    sys.stderr = heard = Overheard(sys.stderr)
    try:
        status = run()
    except Exception as error:
        traceback.print_exc()
        show_fault(alert.unexpected(error), traceback.format_exc())
        return 1
    if status in FAILURES:
        show_fault(heard.text.strip())
    return status


def run():
    from dupfinder import cli

    return cli.main()


def is_from_the_desktop(arguments):
    """Whether a window is wanted, and nobody reads standard error. A desktop passes whole paths."""
    wants_window = arguments in ([], ["demo"]) or os.path.isabs(arguments[0])
    return wants_window and not (sys.stderr and sys.stderr.isatty())


def show_fault(cause, details=""):
    text = alert.failed_start(cause)
    try:
        from dupfinder.cli.qt_check import qt_problem

        if qt_problem() is None:
            return show_with_qt(text, details)
    except Exception:  # Qt, or our own code, is what has failed
        pass
    return alert.show(text)


def show_with_qt(text, details):
    from PySide6.QtCore import Qt
    from PySide6.QtWidgets import QApplication, QMessageBox

    if not QApplication.instance():
        QApplication([alert.TITLE])
    box = QMessageBox(QMessageBox.Icon.Critical, alert.TITLE, text)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setDetailedText(details)
    return box.exec()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
