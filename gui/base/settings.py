"""What is remembered between runs: layout, theme, units, recent files and the last folder."""

from pathlib import Path

from PySide6.QtCore import QSettings

from core.base.running.folders import state_folder

_RECENT_FILES = 8


def settings() -> QSettings:
    """The user's settings file."""
    return QSettings(str(state_folder() / "settings.ini"), QSettings.Format.IniFormat)


def stored_list(key: str) -> list[str]:
    """A stored list; QSettings returns a list of one as its member."""
    value = settings().value(key)
    return [str(member) for member in value] if isinstance(value, list) else [str(value)] if value else []


def remember_file(path: Path) -> None:
    """Put a design file first among the recent ones."""
    others = [name for name in stored_list("recent") if name != str(path)]
    settings().setValue("recent", [str(path), *others][:_RECENT_FILES])
    remember_folder(path.parent)


def remember_folder(folder: Path) -> None:
    """Start the next file dialog here."""
    settings().setValue("folder", str(folder))


def last_folder() -> Path:
    """Where file dialogs start."""
    folder = Path(str(settings().value("folder", Path.home())))
    return folder if folder.is_dir() else Path.home()


def in_inches() -> bool:
    """Whether values are shown and typed in inch units."""
    return bool(settings().value("inches", False, bool))
